package io.flexpool.reading;

import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How long each row of a series holds, and so where its gaps are. */
final class Steps {
  /** Stamps further apart than this many usual steps have a gap between them. */
  private static final double GAP_STEPS = 1.5;

  /** So many equal steps in a row are a change of resolution, and no gaps. */
  private static final int RUN = 6;

  /** In an irregular series, a gap is this many times the step that nine in ten stay under. */
  private static final int IRREGULAR_GAP_STEPS = 8;

  private static final long DAY = 86_400;

  /** The median step, in seconds. */
  final long usual;

  final boolean regular;

  /** Whether row {@code i} reaches the next one. */
  private final boolean[] joins;

  private final long[] seconds;

  /** A log of changes is silent while nothing changes, so only a day of silence is a gap there. */
  Steps(long[] seconds, boolean logsChanges) {
    this.seconds = seconds;
    long[] steps = new long[seconds.length - 1];
    Arrays.setAll(steps, i -> seconds[i + 1] - seconds[i]);
    long[] sorted =
        steps.length == 0 ? new long[] {Slots.SECONDS} : Arrays.stream(steps).sorted().toArray();
    usual = sorted[(sorted.length - 1) / 2];
    regular =
        Arrays.stream(steps)
                .filter(
                    step ->
                        Math.abs(step - usual * Math.max(1, Math.rint((double) step / usual)))
                            <= 0.05 * usual)
                .count()
            >= 0.8 * steps.length;
    double longest =
        Math.max(
            GAP_STEPS * usual,
            (double)
                (logsChanges
                    ? DAY
                    : regular
                        ? 0
                        : Math.min(
                            IRREGULAR_GAP_STEPS * sorted[(sorted.length - 1) * 9 / 10], DAY)));
    joins = new boolean[seconds.length];
    int runStart = 0;
    for (int i = 0; i < steps.length; i++) {
      runStart = steps[i] == steps[runStart] ? runStart : i;
      joins[i] = steps[i] <= longest;
      if (i - runStart + 1 >= RUN && steps[i] <= DAY) {
        Arrays.fill(joins, i - RUN + 1, i + 1, true);
      }
    }
  }

  /** The end of each row's interval, where stamps are starts. */
  long[] ends() {
    return IntStream.range(0, seconds.length)
        .mapToLong(
            i ->
                joins[i] ? seconds[i + 1] : seconds[i] + (i == seconds.length - 1 ? last() : usual))
        .toArray();
  }

  /** The start of each row's interval, where stamps are ends. */
  long[] starts() {
    return IntStream.range(0, seconds.length)
        .mapToLong(
            i -> i > 0 && joins[i - 1] ? seconds[i - 1] : seconds[i] - (i == 0 ? beside(0) : usual))
        .toArray();
  }

  /** An irregular series ends with a slot. */
  private long last() {
    long at = seconds[seconds.length - 1];
    return regular ? beside(seconds.length - 2) : Slots.SECONDS - at % Slots.SECONDS;
  }

  boolean joinsNext(int row) {
    return joins[row];
  }

  /** The first and the last row last as long as their neighbours, if the resolution changed. */
  private long beside(int step) {
    return step >= 0 && joins[step] && (seconds[step + 1] - seconds[step]) % Slots.SECONDS == 0
        ? seconds[step + 1] - seconds[step]
        : usual;
  }
}
