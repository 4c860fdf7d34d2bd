package io.flexpool.agent.device;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * What the gateway has changed on the device. It is stored before each change, so that a crash can
 * be undone.
 *
 * @param normals by output, the value to restore
 * @param writes the times of the last day's writes to persistent outputs
 * @param taken by output, our value as the device showed it; any other is the occupant's
 */
public record Ledger(Map<String, Double> normals, List<Instant> writes, Map<String, Double> taken) {
  public static final Ledger EMPTY = new Ledger(Map.of(), List.of());

  /** Stores a ledger so that it survives power loss. */
  @FunctionalInterface
  public interface Keeper {
    void keep(Ledger ledger) throws IOException;
  }

  public Ledger {
    normals = Map.copyOf(normals);
    writes = List.copyOf(writes);
    taken = Map.copyOf(taken);
  }

  public Ledger(Map<String, Double> normals, List<Instant> writes) {
    this(normals, writes, Map.of());
  }
}
