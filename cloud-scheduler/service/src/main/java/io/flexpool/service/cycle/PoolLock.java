package io.flexpool.service.cycle;

import io.flexpool.planner.Settings;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Sql;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs work in a transaction that has a pool to itself, across all replicas. */
@Singleton
public class PoolLock {
  private final int timeoutSeconds;

  PoolLock(Settings settings) {
    // Long enough to wait for another plan of the pool, and then to make one.
    this.timeoutSeconds = 120 + 4 * (int) settings.timeLimit().toSeconds();
  }

  public <T> T call(String pool, Function<PoolRow, T> work) {
    return QuarkusTransaction.requiringNew()
        .timeout(timeoutSeconds)
        .call(() -> work.apply(PoolRow.locked(pool)));
  }

  public void run(String pool, Consumer<PoolRow> work) {
    call(
        pool,
        row -> {
          work.accept(row);
          return row;
        });
  }

  /** Does nothing if another replica is at the pool. */
  void runUnlessBusy(String pool, Consumer<PoolRow> work) {
    QuarkusTransaction.requiringNew()
        .timeout(timeoutSeconds)
        .run(
            () -> {
              if (Sql.tryLock(PoolRow.lockName(pool))) {
                PoolRow.<PoolRow>findByIdOptional(pool).ifPresent(work);
              }
            });
  }
}
