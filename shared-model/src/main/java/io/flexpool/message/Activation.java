package io.flexpool.message;

import io.flexpool.flexibility.Envelope;
import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.time.Instant;

/**
 * Offsets for consecutive slots, with the offered baseline that they count from.
 *
 * @param steering for a course through a store, what the gateway does in each slot. At 0 it leaves
 *     the device alone, and the offset is only what is expected of it. At -1 it holds the power
 *     down to the offset, and at 1 up to it. At -2 and 2 it goes as far as the device does. Empty
 *     if every offset is to be followed.
 */
public record Activation(
    Instant start, SlotValues offsetsKw, SlotValues baselineKw, SlotValues steering) {
  /** The size of a steering value that asks for all that the device has. */
  public static final int FULLY = 2;

  public Activation {
    Slots.requireStart("start", start);
    Checks.length("offsets_kw", offsetsKw.size(), 1, Envelope.MAX_DURATION_SLOTS);
    offsetsKw.requireWithin("offsets_kw", -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    baselineKw
        .requireSize("baseline_kw", offsetsKw.size())
        .requireWithin("baseline_kw", -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    if (steering.size() > 0) {
      steering.requireSize("steering", offsetsKw.size());
      for (int slot = 0; slot < steering.size(); slot++) {
        double way = steering.get(slot);
        Checks.require(
            way == Math.rint(way) && Math.abs(way) <= FULLY,
            "steering may hold only whole numbers from -2 to 2");
      }
    }
  }

  public Activation(Instant start, SlotValues offsetsKw, SlotValues baselineKw) {
    this(start, offsetsKw, baselineKw, SlotValues.of());
  }

  public boolean isCourse() {
    return steering.size() > 0;
  }

  /** The way in which the device is steered at a time: -1, 0 or 1. */
  public int directionAt(Instant time) {
    return (int)
        Math.signum(isCourse() ? steering.get(Slots.index(start, time)) : offsetKwAt(time));
  }

  public boolean steersFullyAt(Instant time) {
    return isCourse() && Math.abs(steering.get(Slots.index(start, time))) == FULLY;
  }

  /** Its first {@code slots} slots. */
  public Activation head(int slots) {
    return new Activation(
        start,
        offsetsKw.window(0, slots),
        baselineKw.window(0, slots),
        steering.window(0, isCourse() ? slots : 0));
  }

  public Instant end() {
    return Slots.plus(start, offsetsKw.size());
  }

  public boolean covers(Instant time) {
    return !time.isBefore(start) && time.isBefore(end());
  }

  public double offsetKwAt(Instant time) {
    return offsetsKw.get(Slots.index(start, time));
  }

  public double baselineKwAt(Instant time) {
    return baselineKw.get(Slots.index(start, time));
  }

  /**
   * Whether {@code time} is in a lead: a first phase that is followed by a larger one the other
   * way.
   */
  public boolean leadsAt(Instant time) {
    double sign = Math.signum(offsetsKw.get(0));
    int slot = 0;
    double balanceKw = 0;
    for (; sign * offsetsKw.getOrMissing(slot) > 0; slot++) {
      balanceKw += sign * offsetsKw.get(slot);
    }
    boolean inFirstPhase = covers(time) && time.isBefore(Slots.plus(start, slot));
    for (; sign * offsetsKw.getOrMissing(slot) < 0; slot++) {
      balanceKw += sign * offsetsKw.get(slot);
    }
    return inFirstPhase && balanceKw < 0;
  }
}
