package io.flexpool.planner.load;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Arrays;

/** Tells the slots of a measured load that can be believed from those that cannot. */
public final class LoadScreening {
  /**
   * A coarse meter repeats itself for some hours of a night, but no load stands still for longer.
   */
  private static final int FROZEN_SLOTS = 6 * Slots.PER_HOUR;

  /**
   * A load is absurd so many times its usual range outside that range. A neighbour's load stays
   * within.
   */
  private static final double ABSURD_RANGES = 3;

  /** So many slots show what is usual. */
  private static final int ENOUGH_SLOTS = 12 * Slots.PER_HOUR;

  /** What a slot's value is worth. */
  public enum Quality {
    GOOD,
    MISSING,
    FROZEN,
    ABSURD
  }

  private final Series loadKw;
  private final Quality[] qualities;

  public LoadScreening(Series loadKw) {
    this.loadKw = loadKw;
    this.qualities =
        loadKw.values().stream()
            .mapToObj(kw -> Double.isNaN(kw) ? Quality.MISSING : Quality.GOOD)
            .toArray(Quality[]::new);
    markFrozen();
    markAbsurd();
  }

  /** Of the slot that holds a time. */
  public Quality at(Instant time) {
    int slot = Slots.index(loadKw.start(), time);
    return slot < 0 || slot >= qualities.length ? Quality.MISSING : qualities[slot];
  }

  /** The load, with all but the good slots missing. */
  public Series goodKw() {
    return new Series(
        loadKw.start(),
        SlotValues.generate(
            qualities.length,
            t -> qualities[t] == Quality.GOOD ? loadKw.values().get(t) : Double.NaN));
  }

  private void markFrozen() {
    SlotValues kw = loadKw.values();
    for (int first = 0, t = 1; t <= kw.size(); t++) {
      if (kw.getOrMissing(t) != kw.get(first)) {
        if (t - first >= FROZEN_SLOTS) {
          Arrays.fill(qualities, first, t, Quality.FROZEN);
        }
        first = t;
      }
    }
  }

  private void markAbsurd() {
    double[] sortedKw = goodKw().values().stream().filter(Double::isFinite).sorted().toArray();
    if (sortedKw.length < ENOUGH_SLOTS) {
      return;
    }
    double lowKw = sortedKw[sortedKw.length / 20];
    double highKw = sortedKw[sortedKw.length - 1 - sortedKw.length / 20];
    double marginKw = Math.max(ABSURD_RANGES * (highKw - lowKw), Math.max(highKw, -lowKw));
    for (int t = 0; t < qualities.length; t++) {
      double kw = loadKw.values().get(t);
      // Meters write 0 for a value that they lack.
      boolean lacking = kw == 0 && lowKw > (highKw - lowKw) / 10;
      if (qualities[t] == Quality.GOOD
          && (lacking || kw < lowKw - marginKw || kw > highKw + marginKw)) {
        qualities[t] = Quality.ABSURD;
      }
    }
  }
}
