package io.flexpool.service.operation.rules;

import java.util.function.Function;

/** Where pools are kept: the database, or a test's memory. */
public interface PoolStore {
  /** It waits for nobody, and nobody waits for it. */
  <T> T read(String pool, Function<PoolSnapshot, T> work);

  /** All that the work changes is stored together, unless it throws. */
  <T> T write(String pool, Function<PoolWriter, T> work);
}
