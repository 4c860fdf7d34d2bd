package io.flexpool.agent.device;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.logging.Logger;

/** Writes a demand to the device: only what changes, within the budget, and always undoably. */
public final class Outputs {
  private static final Logger LOG = Logger.getLogger(Outputs.class.getName());
  private static final double SAME = 1e-4;

  private record Written(double value, Instant at) {}

  private final List<Output> outputs;
  private final int dailyBudget;
  private final Ledger.Keeper keeper;
  private final Map<String, Double> normals;
  private final List<Instant> writes;
  private final Map<String, Written> written = new HashMap<>();
  private long writeCount;

  /** Outputs are changed in the order given, and restored in reverse. */
  public Outputs(List<Output> outputs, int dailyBudget, Ledger ledger, Ledger.Keeper keeper) {
    this.outputs = List.copyOf(outputs);
    this.dailyBudget = dailyBudget;
    this.keeper = keeper;
    this.normals = new HashMap<>(ledger.normals());
    this.writes = new ArrayList<>(ledger.writes());
  }

  public boolean isPersistent(Role role) {
    return outputs.stream().anyMatch(output -> output.role() == role && output.persistent());
  }

  /** The outputs that are not, or may not be, at their normal values. */
  public Set<String> changed() {
    return new TreeSet<>(normals.keySet());
  }

  public long writeCount() {
    return writeCount;
  }

  /** Whether the last 24 hours leave room for a change and for undoing it. */
  public boolean hasBudget(Instant now) {
    writes.removeIf(at -> Duration.between(at, now).abs().toHours() >= 24);
    return writes.size() + 2 <= dailyBudget;
  }

  /** Restores what the demand does not use, then sets what it does. Restoring knows no budget. */
  public void apply(Optional<Demand> demand, Instant now) throws IOException {
    Map<Output, Double> wanted = new LinkedHashMap<>();
    for (Output output : outputs) {
      if (demand.isPresent() && demand.get().role() == output.role()) {
        double normal = normalOf(output);
        double value = output.mapping().value(demand.get().level(), normal);
        if (Math.abs(value - normal) > SAME) {
          wanted.put(output, value);
        }
      }
    }
    restoreAllBut(wanted.keySet(), now);
    for (Map.Entry<Output, Double> each : wanted.entrySet()) {
      change(each.getKey(), each.getValue(), now);
    }
  }

  private void restoreAllBut(Set<Output> kept, Instant now) throws IOException {
    IOException failure = null;
    for (int i = outputs.size() - 1; i >= 0; i--) {
      try {
        if (!kept.contains(outputs.get(i))) {
          restore(outputs.get(i), now);
        }
      } catch (IOException e) {
        // One output that fails must not leave the others standing.
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  private void restore(Output output, Instant now) throws IOException {
    Double normal = normals.get(output.name());
    if (normal == null) {
      return;
    }
    if (written.containsKey(output.name()) || !holds(output, normal)) {
      write(output, normal, now);
    }
    written.remove(output.name());
    normals.remove(output.name());
    try {
      keepLedger();
    } catch (IOException e) {
      LOG.warning("restored " + output.name() + ", but cannot note it: " + e.getMessage());
    }
  }

  private void change(Output output, double value, Instant now) throws IOException {
    Written last = written.get(output.name());
    if (last != null
        && Math.abs(last.value - value) <= SAME
        && !needsRepeating(output, last, now)) {
      return;
    }
    if (normals.putIfAbsent(output.name(), normalOf(output)) == null) {
      try {
        keepLedger();
      } catch (IOException e) {
        normals.remove(output.name());
        throw e;
      }
    }
    write(output, value, now);
    if (output.persistent()) {
      keepLedger();
    }
  }

  /** A volatile value is lost when the device restarts, or when its watchdog runs out. */
  private static boolean needsRepeating(Output output, Written last, Instant now)
      throws IOException {
    if (!output.refresh().isZero() && !now.isBefore(last.at.plus(output.refresh()))) {
      return true;
    }
    return !output.persistent()
        && output.channel().readBack().stream()
            .anyMatch(held -> Math.abs(held - last.value) > SAME);
  }

  private static boolean holds(Output output, double value) {
    try {
      return output.channel().readBack().stream().anyMatch(held -> Math.abs(held - value) <= SAME);
    } catch (IOException unknown) {
      return false;
    }
  }

  private void write(Output output, double value, Instant now) throws IOException {
    // Until the write is confirmed, the device may hold either value.
    written.remove(output.name());
    output.channel().write(value);
    written.put(output.name(), new Written(value, now));
    writeCount++;
    if (output.persistent()) {
      writes.add(now);
    }
  }

  private double normalOf(Output output) throws IOException {
    Double known = normals.get(output.name());
    if (known != null) {
      return known;
    }
    OptionalDouble normal =
        output.normal().isPresent() ? output.normal() : output.channel().readBack();
    return normal.orElseThrow(
        () -> new IOException("the normal value of " + output.name() + " is unknown"));
  }

  private void keepLedger() throws IOException {
    keeper.keep(new Ledger(normals, writes));
  }
}
