package io.flexpool.series;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Arrays;

/** One column of a file, in order of time, and the ways to bring it onto slots. */
public final class Samples {
  /** Loggers stamp a few seconds late, which must not cost a slot. */
  private static final int JITTER_SECONDS = 20;

  private final long[] seconds;
  private final long[] ends;
  private final double[] values;
  private final long irradianceShift;

  /**
   * Takes intervals in epoch seconds, rising and at least one, and a value or NaN for each. It
   * keeps the arrays.
   */
  public Samples(long[] seconds, long[] ends, double[] values, long irradianceShift) {
    this.seconds = seconds;
    this.ends = ends;
    this.values = values;
    this.irradianceShift = irradianceShift;
  }

  public void requirePlausible(Quantity quantity) {
    for (int i = 0; i < seconds.length; i++) {
      if (!Double.isNaN(values[i]) && !quantity.isPlausible(values[i])) {
        throw new BadInputException(
            Fault.INVALID_VALUE,
            "at %s, %s must be from %s to %s, not %s; check the value, and --unit"
                .formatted(
                    Instant.ofEpochSecond(seconds[i]),
                    quantity.column(),
                    Text.number(quantity.min()),
                    Text.number(quantity.max()),
                    Text.number(values[i])));
      }
    }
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

  /**
   * Slot means, where each value is the mean of the step before its stamp, unless the file says
   * otherwise.
   */
  public Series irradiance() {
    return interpolated(irradianceShift);
  }

  /** The value at the start of each slot, where each value is a reading at its stamp. */
  public Series atSlotStarts() {
    Instant start = firstSlot();
    double[] atStart = new double[slotCount()];
    Arrays.fill(atStart, Double.NaN);
    for (int i = 0; i < seconds.length; i++) {
      long from = seconds[i] - start.getEpochSecond();
      long to = endOf(i) - start.getEpochSecond();
      for (long slot = ceilSlots(from); slot < Math.min(ceilSlots(to), atStart.length); slot++) {
        double share = (slot * Slots.SECONDS - from) / (double) (to - from);
        atStart[(int) slot] = values[i] + share * (valueAtEndOf(i) - values[i]);
      }
    }
    return new Series(start, SlotValues.of(atStart));
  }

  private Series interpolated(long shift) {
    Means means = new Means();
    int last = seconds.length - 1;
    means.add(seconds[0], seconds[0] + shift, values[0], values[0]);
    for (int i = 0; i <= last; i++) {
      means.add(seconds[i] + shift, endOf(i) + shift, values[i], valueAtEndOf(i));
    }
    means.add(endOf(last) + shift, endOf(last), values[last], values[last]);
    return means.toSeries();
  }

  private boolean joinsNext(int i) {
    return i + 1 < seconds.length && ends[i] == seconds[i + 1];
  }

  private long endOf(int i) {
    return ends[i];
  }

  private double valueAtEndOf(int i) {
    return joinsNext(i) && !Double.isNaN(values[i + 1]) ? values[i + 1] : values[i];
  }

  private Instant firstSlot() {
    return Slots.floor(Instant.ofEpochSecond(seconds[0]));
  }

  private int slotCount() {
    return (int)
        Math.max(
            1,
            ceilSlots(endOf(seconds.length - 1) - JITTER_SECONDS - firstSlot().getEpochSecond()));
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
      while (at < Math.min(to, origin + (long) mean.length * Slots.SECONDS)) {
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
              slot ->
                  coveredSeconds[slot] >= Slots.SECONDS - JITTER_SECONDS
                      ? mean[slot]
                      : Double.NaN));
    }
  }
}
