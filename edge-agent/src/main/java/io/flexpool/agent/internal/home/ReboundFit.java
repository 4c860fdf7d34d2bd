package io.flexpool.agent.internal.home;

import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds how a home's own controller catches up. A home that is steered at the same hours every day
 * would pass its rebound off as baseline, so each trial may move the baseline of each time of day
 * and of each day: only how the days differ speaks for it.
 */
final class ReboundFit {

  /**
   * The grids that are searched, in about equal ratios: from no rebound to one within a slot or
   * two.
   */
  private static final double[] RECOVERIES = {0, 0.008, 0.018, 0.035, 0.06, 0.1, 0.16, 0.25, 0.4};

  private static final double[] QUICK_RECOVERIES = {0, 0.04, 0.08, 0.14, 0.22, 0.33, 0.5, 0.75};
  private static final int[][] STEPS = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}};

  /** Older slots weigh too little to be worth their time. */
  private static final int MAX_SLOTS = 35 * WeatherFeatures.SLOTS_PER_DAY;

  /** One step on a grid must explain as much as one slot at this share of the highest power. */
  private static final double STEP_SHARE = 0.25;

  /**
   * Errors are summed over about an hour and a half, fading to this share in each slot. A
   * compressor's cycles then cancel, and do not pass for a rebound.
   */
  private static final double LASTING = 0.85;

  private final TrainingData data;
  private final PowerRange range;
  private final double[] measuredKw;
  private final double[] weights;
  private final int first;
  private final double[] errorKw;

  /** {@code measuredKw} is the meter less the baseline. */
  ReboundFit(TrainingData data, PowerRange range, double[] measuredKw, double[] weights) {
    this.data = data;
    this.range = range;
    this.measuredKw = measuredKw;
    this.weights = weights;
    this.first = Math.max(0, data.size - MAX_SLOTS);
    this.errorKw = new double[data.size];
  }

  /** Descends from the recoveries of {@code start}, and keeps all else of it. */
  Response.Device fit(Response.Device start) {
    int[] origin = {
      nearest(RECOVERIES, start.dynamics().recovery()),
      nearest(QUICK_RECOVERIES, start.dynamics().quickRecovery())
    };
    double[][] known = new double[RECOVERIES.length][QUICK_RECOVERIES.length];
    Arrays.stream(known).forEach(row -> Arrays.fill(row, Double.NaN));
    ToDoubleFunction<int[]> misfit =
        at -> {
          if (Double.isNaN(known[at[0]][at[1]])) {
            double distance = Math.hypot(at[0] - origin[0], at[1] - origin[1]);
            known[at[0]][at[1]] =
                misfit(with(start, at)) + Math.pow(STEP_SHARE * range.highestKw() * distance, 2);
          }
          return known[at[0]][at[1]];
        };
    int[] best = origin;
    for (boolean moved = true; moved; ) {
      moved = false;
      for (int[] step : STEPS) {
        int[] next = {best[0] + step[0], best[1] + step[1]};
        if (next[0] >= 0
            && next[0] < RECOVERIES.length
            && next[1] >= 0
            && next[1] < QUICK_RECOVERIES.length
            && misfit.applyAsDouble(next) < misfit.applyAsDouble(best)) {
          best = next;
          moved = true;
        }
      }
    }
    return with(start, best);
  }

  private double misfit(Response.Device device) {
    Charge charge = Charge.NONE;
    for (int t = first; t < data.size; t++) {
      double offsetKw = range.causedKw(data, t, charge, device);
      errorKw[t] = data.steered[t] ? Double.NaN : measuredKw[t] - offsetKw;
      charge = device.dynamics().next(charge, offsetKw);
    }
    centre(WeatherFeatures.SLOTS_PER_DAY, t -> data.features.slotOfDay[t]);
    centre(
        MAX_SLOTS / WeatherFeatures.SLOTS_PER_DAY,
        t -> (t - first) / WeatherFeatures.SLOTS_PER_DAY);
    double misfit = 0;
    double lastingKw = 0;
    for (int t = first; t < data.size; t++) {
      lastingKw = LASTING * lastingKw + (Double.isNaN(errorKw[t]) ? 0 : errorKw[t]);
      misfit += weights[t] * lastingKw * lastingKw;
    }
    return (1 - LASTING * LASTING) * misfit;
  }

  /** Takes each group's mean off its errors. */
  private void centre(int groups, IntUnaryOperator groupOf) {
    double[] sumKw = new double[groups];
    double[] weight = new double[groups];
    for (int t = first; t < data.size; t++) {
      if (!Double.isNaN(errorKw[t])) {
        int group = groupOf.applyAsInt(t);
        sumKw[group] += weights[t] * errorKw[t];
        weight[group] += weights[t];
      }
    }
    Arrays.setAll(sumKw, group -> sumKw[group] / weight[group]);
    for (int t = first; t < data.size; t++) {
      errorKw[t] -= sumKw[groupOf.applyAsInt(t)];
    }
  }

  private static Response.Device with(Response.Device device, int[] at) {
    Dynamics old = device.dynamics();
    return device.with(
        new Dynamics(
            old.leak(),
            RECOVERIES[at[0]],
            QUICK_RECOVERIES[at[1]],
            old.efficiency(),
            old.recentWeight()));
  }

  private static int nearest(double[] grid, double value) {
    return IntStream.range(0, grid.length)
        .boxed()
        .min(Comparator.comparingDouble(i -> Math.abs(grid[i] - value)))
        .orElseThrow();
  }
}
