package io.flexpool.service.load;

import io.flexpool.planner.load.LoadReading;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** Turns readings at any step, from a second to an hour, into the means of slots. */
final class SlotMeans {
  static final Duration LONGEST_STEP = Duration.ofHours(1);

  /** A reading holds for this long whatever the step, as some meters speak only of changes. */
  private static final long ALWAYS_HELD_SECONDS = 300;

  private static final double MIN_COVERAGE = 0.8;

  private SlotMeans() {}

  /** A slot is missing unless it is over, and readings cover most of it. They must be in order. */
  static Series of(List<LoadReading> readings, Instant start, int slots, Instant now) {
    long[] seconds =
        readings.stream()
            .mapToLong(each -> each.time().getEpochSecond() - start.getEpochSecond())
            .toArray();
    long step = usualStep(seconds);
    double[] kwSeconds = new double[slots];
    long[] covered = new long[slots];
    for (int i = 0; i < seconds.length; i++) {
      boolean reachesNext =
          i + 1 < seconds.length
              && seconds[i + 1] - seconds[i] <= Math.max(step + step / 2, ALWAYS_HELD_SECONDS);
      long until =
          Math.min(reachesNext ? seconds[i + 1] : seconds[i] + step, (long) slots * Slots.SECONDS);
      for (long at = Math.max(seconds[i], 0); at < until; ) {
        int slot = (int) (at / Slots.SECONDS);
        long span = Math.min(until, (slot + 1L) * Slots.SECONDS) - at;
        kwSeconds[slot] += readings.get(i).kw() * span;
        covered[slot] += span;
        at += span;
      }
    }
    int over = Slots.index(start, now);
    // Whole watts, so that a frozen meter gives equal means.
    return new Series(
        start,
        SlotValues.generate(
            slots,
            t ->
                t < over && covered[t] >= MIN_COVERAGE * Slots.SECONDS
                    ? Math.rint(1000 * kwSeconds[t] / covered[t]) / 1000
                    : Double.NaN));
  }

  /** The median; 0 for a single reading, of which nobody knows for how long it holds. */
  private static long usualStep(long[] seconds) {
    long[] steps =
        IntStream.range(1, seconds.length)
            .mapToLong(i -> seconds[i] - seconds[i - 1])
            .sorted()
            .toArray();
    return steps.length == 0
        ? 0
        : Math.min(steps[(steps.length - 1) / 2], LONGEST_STEP.toSeconds());
  }
}
