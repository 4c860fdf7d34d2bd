package io.flexpool.agent.internal.home;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The mean hot water of each quarter of an hour, on weekdays and at weekends. */
final class HotWaterPattern {
  private static final int DAY = WeatherFeatures.SLOTS_PER_DAY;

  /** Hot water changes less with the season than heating does, and is noisier. */
  private static final double HALF_LIFE_DAYS = 21;

  /** A time of day that was never seen undisturbed gets the mean, with this weight. */
  private static final double PRIOR_DAYS = 0.1;

  private final double[] patternKw = new double[2 * DAY];

  /**
   * Steering moves hot water and saves none, so quiet slots give the shape and all give the sum.
   * {@code kw} is NaN where a slot does not say.
   */
  HotWaterPattern(TrainingData data, IntToDoubleFunction kw, double[] quiet) {
    double[] recency = data.recency(HALF_LIFE_DAYS);
    double[] sum = new double[2 * DAY];
    double[] weight = new double[2 * DAY];
    double allKw = 0;
    // Half a day without any, so that a first hour of hot water is not taken for the rule.
    double all = DAY / 2.0;
    for (int t = 0; t < data.size; t++) {
      double slotKw = kw.applyAsDouble(t);
      if (!Double.isNaN(data.heatingKw[t] + slotKw)) {
        int slot = TimerPattern.indexOf(data.features, t);
        sum[slot] += recency[t] * quiet[t] * slotKw;
        weight[slot] += recency[t] * quiet[t];
        allKw += recency[t] * slotKw;
        all += recency[t];
      }
    }
    double weekKw = 0;
    for (int i = 0; i < 2 * DAY; i++) {
      int other = (i + DAY) % (2 * DAY);
      double anyDayKw =
          (sum[i] + sum[other] + PRIOR_DAYS * allKw / all)
              / (weight[i] + weight[other] + PRIOR_DAYS);
      patternKw[i] =
          Math.max(
              (sum[i] + PowerBaseline.PATTERN_DAYS * anyDayKw)
                  / (weight[i] + PowerBaseline.PATTERN_DAYS),
              0);
      weekKw += patternKw[i] * (i < DAY ? 5 : 2) / (7 * DAY);
    }
    double factor = weekKw > 0 ? Math.max(allKw, 0) / all / weekKw : 0;
    Arrays.setAll(patternKw, i -> factor * patternKw[i]);
  }

  double kw(WeatherFeatures features, int t) {
    return patternKw[TimerPattern.indexOf(features, t)];
  }
}
