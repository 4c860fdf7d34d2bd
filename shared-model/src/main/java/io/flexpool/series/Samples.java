package io.flexpool.series;

import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Arrays;

/** One column of a file, in order of time, and the ways to bring it onto slots. */
public final class Samples {
  /** Stamps further apart than this many usual steps have a gap between them. */
  private static final double GAP_STEPS = 1.5;

  private final long[] seconds;
  private final double[] values;
  private final long step;

  /** Takes strictly rising epoch seconds, at least one, and a value or NaN for each. */
  Samples(long[] seconds, double[] values) {
    this.seconds = seconds;
    this.values = values;
    long[] steps = new long[seconds.length - 1];
    Arrays.setAll(steps, i -> seconds[i + 1] - seconds[i]);
    Arrays.sort(steps);
    this.step = steps.length == 0 ? Slots.SECONDS : steps[(steps.length - 1) / 2];
  }

  /** Slot means, where each value holds from its stamp to the next. Energy is kept. */
  public Series held() {
    Means means = new Means();
    for (int i = 0; i < seconds.length; i++) {
      means.add(seconds[i], endOf(i), values[i], values[i]);
    }
    return means.toSeries();
  }

  /** Slot means, where each value is a reading at its stamp. */
  public Series interpolated() {
    return interpolated(0);
  }

  /** Slot means, where each value is the mean of the step that ends at its stamp. */
  public Series meansBeforeStamps() {
    return interpolated(-step / 2);
  }

  /** The value at the start of each slot, where each value is a reading at its stamp. */
  public Series atSlotStarts() {
    Instant start = firstSlot();
    double[] atStart = new double[slotCount()];
    Arrays.fill(atStart, Double.NaN);
    for (int i = 0; i < seconds.length; i++) {
      long from = seconds[i] - start.getEpochSecond();
      long to = endOf(i) - start.getEpochSecond();
      for (long slot = ceilSlots(from); slot < ceilSlots(to); slot++) {
        double share = (slot * Slots.SECONDS - from) / (double) (to - from);
        atStart[(int) slot] = values[i] + share * (valueAtEndOf(i) - values[i]);
      }
    }
    return new Series(start, SlotValues.of(atStart));
  }

  private Series interpolated(long shift) {
    Means means = new Means();
    int last = seconds.length - 1;
    for (int i = 0; i <= last; i++) {
      means.add(seconds[i] + shift, endOf(i) + shift, values[i], valueAtEndOf(i));
    }
    means.add(endOf(last) + shift, endOf(last), values[last], values[last]);
    return means.toSeries();
  }

  private boolean joinsNext(int i) {
    return i + 1 < seconds.length && seconds[i + 1] - seconds[i] <= GAP_STEPS * step;
  }

  private long endOf(int i) {
    return joinsNext(i) ? seconds[i + 1] : seconds[i] + step;
  }

  private double valueAtEndOf(int i) {
    return joinsNext(i) && !Double.isNaN(values[i + 1]) ? values[i + 1] : values[i];
  }

  private Instant firstSlot() {
    return Slots.floor(Instant.ofEpochSecond(seconds[0]));
  }

  private int slotCount() {
    return (int) ceilSlots(endOf(seconds.length - 1) - firstSlot().getEpochSecond());
  }

  private static long ceilSlots(long seconds) {
    return -Math.floorDiv(-seconds, Slots.SECONDS);
  }

  /** Averages straight pieces over slots. A slot that is not covered in full stays missing. */
  private final class Means {
    private final long origin = firstSlot().getEpochSecond();
    private final double[] mean = new double[slotCount()];
    private final long[] coveredSeconds = new long[mean.length];

    void add(long from, long to, double valueFrom, double valueTo) {
      long at = Math.max(from, origin);
      while (at < to) {
        int slot = (int) ((at - origin) / Slots.SECONDS);
        long until = Math.min(to, origin + (slot + 1L) * Slots.SECONDS);
        double share = ((at + until) / 2.0 - from) / (to - from);
        double value = valueFrom + share * (valueTo - valueFrom);
        coveredSeconds[slot] += until - at;
        // A running mean never leaves the range of its values, as a sum of shares can by rounding.
        mean[slot] += (value - mean[slot]) * ((until - at) / (double) coveredSeconds[slot]);
        at = until;
      }
    }

    Series toSeries() {
      return new Series(
          firstSlot(),
          SlotValues.generate(
              mean.length,
              slot -> coveredSeconds[slot] == Slots.SECONDS ? mean[slot] : Double.NaN));
    }
  }
}
