package io.flexpool.agent.internal.home;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What timers do to a baseline that is smooth in the weather: a factor for each quarter of an hour,
 * on weekdays and at weekends. A factor is believed as far as the days agree on it, so a timer
 * shows after a few days, and a compressor's cycling does not.
 */
final class TimerPattern {
  private static final int DAY = WeatherFeatures.SLOTS_PER_DAY;

  /** How far a factor is expected to lie from 1. */
  private static final double SPREAD = 0.25;

  /** Before any day is seen, they are taken to differ by this share of the usual power. */
  private static final double PRIOR_SCATTER = 0.2;

  /** Less than this is standby, of which a factor says nothing. */
  private static final double MIN_EXPECTED_KW = 0.02;

  /** Recorded homes with timers peak at about three times their mean. */
  private static final double MAX_FACTOR = 3;

  private final double[] factors = new double[2 * DAY];

  private TimerPattern(WeatherFeatures features, double[] kw, double[] fittedKw, double[] weights) {
    Arrays.fill(factors, 1);
    refine(features, kw, fittedKw, weights, DAY);
    refine(features, kw, fittedKw, weights, 2 * DAY);
  }

  /**
   * Also learns from days whose weather is unknown, as in a meter's history. Each is expected to
   * have the shape of the fitted days, at its own level.
   *
   * @param weights of the slots that were fitted
   * @param recency what a slot without weather weighs
   */
  static TimerPattern withAllDays(
      TrainingData data, double[] kw, double[] fittedKw, double[] weights, double[] recency) {
    double[] shapeKw = new double[DAY];
    double[] total = new double[DAY];
    for (int t = 0; t < data.size; t++) {
      if (weights[t] > 0) {
        int slot = data.features.slotOfDay[t];
        total[slot] += weights[t];
        shapeKw[slot] += weights[t] / total[slot] * (fittedKw[t] - shapeKw[slot]);
      }
    }
    double usualKw = Arrays.stream(shapeKw).sum();
    double[] expectedKw = fittedKw.clone();
    double[] allWeights = weights.clone();
    for (int first = 0; usualKw > 0 && first + DAY <= data.size; first += DAY) {
      boolean usable =
          IntStream.range(first, first + DAY)
              .noneMatch(t -> data.features.isKnown(t) || data.steered[t] || Double.isNaN(kw[t]));
      double level = usable ? Arrays.stream(kw, first, first + DAY).sum() / usualKw : 0;
      for (int t = first; level > 0 && t < first + DAY; t++) {
        expectedKw[t] = level * shapeKw[data.features.slotOfDay[t]];
        allWeights[t] = recency[t];
      }
    }
    return new TimerPattern(data.features, kw, expectedKw, allWeights);
  }

  double factor(WeatherFeatures features, int t) {
    return factors[indexOf(features, t)];
  }

  static int indexOf(WeatherFeatures features, int t) {
    return (features.isWeekend(t) ? DAY : 0) + features.slotOfDay[t];
  }

  /** With {@code groups} of one day, weekdays and weekends are taken together. */
  private void refine(
      WeatherFeatures features, double[] kw, double[] fittedKw, double[] weights, int groups) {
    double[] days = new double[groups];
    double[] drawn = new double[groups];
    double[] expected = new double[groups];
    double[] drawnSquares = new double[groups];
    double[] products = new double[groups];
    double[] expectedSquares = new double[groups];
    for (int t = 0; t < kw.length; t++) {
      if (weights[t] > 0) {
        int group = indexOf(features, t) % groups;
        double expectedKw = fittedKw[t] * factor(features, t);
        days[group] += weights[t];
        drawn[group] += weights[t] * kw[t];
        expected[group] += weights[t] * expectedKw;
        drawnSquares[group] += weights[t] * kw[t] * kw[t];
        products[group] += weights[t] * kw[t] * expectedKw;
        expectedSquares[group] += weights[t] * expectedKw * expectedKw;
      }
    }
    for (int i = 0; i < factors.length; i++) {
      int group = i % groups;
      if (expected[group] > MIN_EXPECTED_KW * days[group]) {
        double meanKw = expected[group] / days[group];
        double ratio = drawn[group] / expected[group];
        double misfit =
            drawnSquares[group]
                - 2 * ratio * products[group]
                + ratio * ratio * expectedSquares[group];
        double scatter =
            (Math.max(misfit, 0) / (meanKw * meanKw) + Math.pow(PRIOR_SCATTER, 2)) / days[group];
        double belief = SPREAD * SPREAD / (SPREAD * SPREAD + scatter / days[group]);
        factors[i] *= 1 + belief * (Ranges.clamp(ratio, 0, MAX_FACTOR) - 1);
      }
    }
  }
}
