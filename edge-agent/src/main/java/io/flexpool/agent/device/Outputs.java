package io.flexpool.agent.device;

import io.flexpool.input.Text;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.logging.Logger;

/** Writes a demand to the device: only what changes, within the budget, and always undoably. */
public final class Outputs {
  private static final Logger LOG = Logger.getLogger(Outputs.class.getName());

  private final List<Output> outputs;
  private final int dailyBudget;
  private final Ledger.Keeper keeper;
  private final Map<String, Double> normals;
  private final Map<String, Double> taken;
  private final List<Instant> writes;
  private final Map<String, Write> written = new HashMap<>();
  private final Map<String, Instant> keptAlive = new HashMap<>();

  /** What each output was seen to hold, in this cycle and since it was last written. */
  private final Map<String, OptionalDouble> seen = new HashMap<>();

  private boolean overridden;
  private long writeCount;

  /** Outputs are changed in the order given, and restored in reverse, unless they are ordered. */
  public Outputs(List<Output> outputs, int dailyBudget, Ledger ledger, Ledger.Keeper keeper) {
    this.outputs = List.copyOf(outputs);
    this.dailyBudget = dailyBudget;
    this.keeper = keeper;
    this.normals = new HashMap<>(ledger.normals());
    this.taken = new HashMap<>(ledger.taken());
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

  /** Whether a change and its undoing leave half of the budget, which is kept for the plan. */
  boolean hasWritesToSpare(Instant now) {
    return hasBudget(now) && writes.size() + 2 <= dailyBudget / 2;
  }

  /** Whether someone else has changed a steered output. Nothing is set until {@link #resume}. */
  public boolean isOverridden() {
    return overridden;
  }

  void resume() {
    overridden = false;
  }

  /** Restores what the demand does not use, then sets what it does. Restoring knows no budget. */
  public void apply(Optional<Demand> demand, Instant now) throws IOException {
    seen.clear();
    Map<Output, Double> wanted = new LinkedHashMap<>();
    for (Output output : outputs) {
      yieldIfChanged(output);
    }
    for (Output output : outputs) {
      if (!overridden && demand.isPresent() && demand.get().role() == output.role()) {
        double normal = normalOf(output);
        double value = output.mapping().value(demand.get().level(), normal);
        if (!Write.same(value, normal)) {
          wanted.put(output, value);
        }
      }
    }

    writeAll(wanted, now);
    for (Output output : outputs) {
      keepAlive(output, now);
    }
  }

  /** What the occupant has set on the device stands. */
  private void yieldIfChanged(Output output) {
    Double ours = taken.get(output.name());
    Double normal = normals.get(output.name());
    OptionalDouble held = ours == null ? OptionalDouble.empty() : heldBy(output);
    Write last = written.get(output.name());
    if (ours == null
        || normal == null
        || held.isEmpty()
        || Write.same(held.getAsDouble(), ours)
        || (last != null && Write.same(held.getAsDouble(), last.value()))) {
      return;
    }
    // Volatile values and SG-Ready inputs also go back to normal when the device restarts.
    if (!Write.same(held.getAsDouble(), normal)
        || (output.persistent() && output.role() != Role.SG_READY)) {
      LOG.info(
          output.name()
              + " was set to "
              + Text.number(held.getAsDouble())
              + " on the device, and stays so");
      // A change from before this process began is no answer to its steering.
      overridden |= last != null;
      forget(output);
    }
  }

  private void writeAll(Map<Output, Double> wanted, Instant now) throws IOException {
    IOException failure = null;
    for (Output output : WriteOrder.of(outputs, wanted.keySet(), each -> falls(each, wanted))) {
      Double value = wanted.get(output);
      try {
        if (value == null) {
          restore(output, now);
        } else if (failure == null) {
          change(output, value, now);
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

  private boolean falls(Output output, Map<Output, Double> wanted) {
    Double target = wanted.getOrDefault(output, normals.get(output.name()));
    return target != null && heldBy(output).stream().anyMatch(held -> target < held);
  }

  /**
   * A setpoint that the occupant has moved meanwhile may leave another no room to go all the way
   * back.
   */
  private double restorable(Output output, double normal) {
    OptionalDouble held = heldBy(output);
    int side = normal > held.orElse(normal) ? 1 : -1;
    OptionalDouble bound =
        WriteOrder.neighbour(outputs, output, side)
            .filter(other -> !normals.containsKey(other.name()))
            .map(this::heldBy)
            .orElse(OptionalDouble.empty());
    boolean inTheWay =
        held.isPresent()
            && bound.stream()
                .anyMatch(
                    value ->
                        side * (value - held.getAsDouble()) >= 0 && side * (normal - value) > 0);
    return inTheWay ? bound.getAsDouble() : normal;
  }

  private void restore(Output output, Instant now) throws IOException {
    Double owners = normals.get(output.name());
    if (owners == null) {
      return;
    }
    double normal = restorable(output, owners);

    Write last = written.get(output.name());
    boolean undone = last != null && Write.same(last.value(), normal);
    boolean isNormal = heldBy(output).stream().anyMatch(held -> Write.same(held, normal));
    if (last == null ? !isNormal : !undone || (!isNormal && last.isDueAgain(output, now))) {
      write(output, last != null && undone ? last.repeatedAt(now) : Write.of(normal, now));
    }

    OptionalDouble held = readBack(output);
    if (held.isEmpty() || Write.same(held.getAsDouble(), normal)) {
      forget(output);
    } else {
      Objects.requireNonNull(written.get(output.name()))
          .requirePatience(output, held.getAsDouble(), now);
    }
  }

  private void change(Output output, double value, Instant now) throws IOException {
    Write last = written.get(output.name());
    if (last != null && Write.same(last.value(), value)) {
      follow(output, last, now);
      return;
    }

    boolean isNew = normals.putIfAbsent(output.name(), normalOf(output)) == null;
    try {
      if (isNew || (output.persistent() && taken.remove(output.name()) != null)) {
        keepLedger();
      }
    } catch (IOException e) {
      if (isNew) {
        normals.remove(output.name());
      }
      throw e;
    }
    write(output, last == null ? Write.of(value, now) : last.replacedBy(value, now));
    if (output.persistent()) {
      keepLedger();
    }
    follow(output, Objects.requireNonNull(written.get(output.name())), now);
  }

  /** Sees that a write was obeyed, and repeats one that was lost or whose watchdog runs out. */
  private void follow(Output output, Write last, Instant now) throws IOException {
    OptionalDouble shown = shownBy(output);
    boolean obeyed = shown.isEmpty() || last.isShownBy(shown.getAsDouble(), normalOf(output));
    if (obeyed) {
      boolean expires =
          !output.refresh().isZero() && !now.isBefore(last.at().plus(output.refresh()));
      written.put(output.name(), last.obeyed());
      if (expires) {
        write(output, last.obeyed().repeatedAt(now));
      }
      if (shown.isPresent()) {
        take(output, heldBy(output).orElse(last.value()));
      }
    } else if (taken.containsKey(output.name()) && !Double.isNaN(shown.getAsDouble())) {
      write(output, last.lost(output, now));
    } else {
      if (last.isDueAgain(output, now)) {
        write(output, last.repeatedAt(now));
      }
      last.requirePatience(output, shown.getAsDouble(), now);
    }
  }

  private void keepAlive(Output output, Instant now) throws IOException {
    Instant last = keptAlive.get(output.name());
    if (output.keepAlive()
        && !normals.containsKey(output.name())
        && (last == null || Duration.between(last, now).abs().compareTo(output.refresh()) >= 0)) {
      output.channel().write(normalOf(output));
      keptAlive.put(output.name(), now);
      writeCount++;
    }
  }

  /** Only a value that outlives a restart must be told from the occupant's after one. */
  private void take(Output output, double held) throws IOException {
    Double before = taken.put(output.name(), held);
    if (output.persistent() && (before == null || before != held)) {
      keepLedger();
    }
  }

  private void forget(Output output) {
    written.remove(output.name());
    taken.remove(output.name());
    normals.remove(output.name());
    try {
      keepLedger();
    } catch (IOException e) {
      LOG.warning("let go of " + output.name() + ", but cannot note it: " + e.getMessage());
    }
  }

  private OptionalDouble readBack(Output output) throws IOException {
    OptionalDouble held = seen.get(output.name());
    if (held == null) {
      held = output.channel().readBack();
      seen.put(output.name(), held);
    }
    return held;
  }

  private OptionalDouble heldBy(Output output) {
    try {
      return readBack(output);
    } catch (IOException unknown) {
      return OptionalDouble.empty();
    }
  }

  /** NaN if the device should say, and does not. */
  private OptionalDouble shownBy(Output output) {
    try {
      Optional<Signal> state = output.channel().state();
      return state.isPresent() ? OptionalDouble.of(state.get().read()) : readBack(output);
    } catch (IOException unknown) {
      return OptionalDouble.of(Double.NaN);
    }
  }

  private void write(Output output, Write write) throws IOException {
    // Until the write is confirmed, the device may hold either value.
    written.remove(output.name());
    taken.remove(output.name());
    seen.remove(output.name());
    output.channel().write(write.value());
    written.put(output.name(), write);
    writeCount++;
    if (output.persistent()) {
      writes.add(write.at());
    }
  }

  private double normalOf(Output output) throws IOException {
    Double known = normals.get(output.name());
    if (known != null) {
      return known;
    }
    OptionalDouble normal = output.normal().isPresent() ? output.normal() : readBack(output);
    return normal.orElseThrow(
        () -> new IOException("the normal value of " + output.name() + " is unknown"));
  }

  private void keepLedger() throws IOException {
    Map<String, Double> lasting = new HashMap<>(taken);
    outputs.stream()
        .filter(output -> !output.persistent())
        .forEach(output -> lasting.remove(output.name()));
    keeper.keep(new Ledger(normals, writes, lasting));
  }
}
