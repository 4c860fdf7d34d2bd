package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Building;
import io.flexpool.time.Slots;
import java.util.Arrays;

/**
 * What a home draws under its own controller, for heating and for hot water, and how sure that is.
 */
final class PowerBaseline {

  /** Heating follows the season within weeks. */
  private static final double HALF_LIFE_DAYS = 10;

  /** This share of the last days' error is expected to last. */
  private static final double LASTING_ERROR = 0.4;

  private static final double RECENT_HALF_LIFE_DAYS = 1.4;

  /** How many days of agreement it takes before what one hour shows is half believed. */
  static final double PATTERN_DAYS = 3;

  /** A fit is closer to its own hours than to tomorrow's. */
  private static final double OUT_OF_SAMPLE = 1.15;

  /**
   * This share of an hour's variance is there at any power. The rest grows with it, up to this many
   * times the usual power.
   */
  private static final double FIXED_VARIANCE_SHARE = 0.4;

  private static final double MAX_LEVEL = 4;

  /** An hour that usually draws less is off, and gives no scale. */
  private static final double MIN_USUAL_KW = 0.05;

  /** A fit that is further off than this share is not mended by a factor. */
  private static final double MAX_CORRECTION = 0.5;

  private final Building building;
  private final HourlyRegression heating;

  private final TimerPattern timers;

  private final HotWaterPattern signalled;
  private final HotWaterPattern inferred;

  private final double[] errorKw = new double[24];
  private final double[] usualKw = new double[24];
  private final double scale;

  /**
   * @param reboundKw what steering has added to the power
   * @param quiet how well each slot shows the home's own controller: 0 while steered, up to 1
   */
  PowerBaseline(Building building, TrainingData data, double[] reboundKw, double[] quiet) {
    // Inferred hot water stays in: it is too unsure to forecast the meter by.
    double[] unsteeredKw = new double[data.size];
    Arrays.setAll(unsteeredKw, t -> data.heatingKw[t] + data.inferredKw[t] - reboundKw[t]);
    this.building = building;
    WeatherFeatures features = data.features;
    double[] weights = times(data.recency(HALF_LIFE_DAYS), quiet);
    heating = new HourlyRegression(features, unsteeredKw, weights, building.minPowerKw() >= 0);
    double[] fitted = heating.predict(features);
    Arrays.setAll(fitted, t -> Math.max(fitted[t], building.minPowerKw()));
    timers =
        TimerPattern.withAllDays(
            data,
            unsteeredKw,
            fitted,
            building.minPowerKw() < 0 ? new double[weights.length] : weights,
            data.recency(HALF_LIFE_DAYS));
    Arrays.setAll(fitted, t -> fitted[t] * timers.factor(features, t));
    // Robust weights pass over the high hours, which the meter counts all the same.
    double usual = ratio(unsteeredKw, fitted, weights);
    double recent = ratio(unsteeredKw, fitted, times(data.recency(RECENT_HALF_LIFE_DAYS), quiet));
    scale = building.minPowerKw() < 0 ? 1 : usual + LASTING_ERROR * (recent - usual);

    signalled =
        new HotWaterPattern(
            data, t -> data.omitsHotWater[t] ? Double.NaN : signalledKw(data, t), quiet);
    inferred = new HotWaterPattern(data, t -> data.inferredKw[t], quiet);
    learnErrors(data, unsteeredKw, weights);
  }

  /** With any hot water that no signal tells of. NaN where the weather is missing. */
  double[] heatingKw(WeatherFeatures features) {
    double[] kw = heating.predict(features);
    double mostKw = building.power().max();
    for (int t = 0; t < kw.length; t++) {
      double timed = scale * Math.max(kw[t], building.minPowerKw()) * timers.factor(features, t);
      kw[t] = Math.min(timed, mostKw);
    }
    return kw;
  }

  double hotWaterKw(WeatherFeatures features, int t) {
    return signalled.kw(features, t);
  }

  /** The part of {@link #heatingKw} that is likely to make hot water. */
  double inferredHotWaterKw(WeatherFeatures features, int t) {
    return inferred.kw(features, t);
  }

  /** The error of an hour's mean power. It grows with the power, though less than in proportion. */
  double errorKw(int hour, double baselineKw) {
    double level = Math.abs(baselineKw) / Math.max(usualKw[hour], MIN_USUAL_KW);
    return errorKw[hour]
        * Math.sqrt(FIXED_VARIANCE_SHARE + (1 - FIXED_VARIANCE_SHARE) * Math.min(level, MAX_LEVEL));
  }

  double kwPerK() {
    return building.kind() == Building.Kind.HOUSE ? Math.max(scale * heating.slopePerK(), 0) : 0;
  }

  private static double signalledKw(TrainingData data, int t) {
    return data.hotWaterKw[t] - data.inferredKw[t];
  }

  private void learnErrors(TrainingData data, double[] unsteeredKw, double[] weights) {
    WeatherFeatures features = data.features;
    double[] predictedKw = heatingKw(features);
    double[] squares = new double[24];
    double[] hours = new double[24];
    for (int t = 0; t + Slots.PER_HOUR <= data.size; t += 2) {
      double weight = 1;
      double residualKw = 0;
      double levelKw = 0;
      for (int i = t; i < t + Slots.PER_HOUR; i++) {
        double expectedKw = predictedKw[i] + hotWaterKw(features, i);
        weight = Math.min(weight, weights[i]);
        residualKw += (unsteeredKw[i] + signalledKw(data, i) - expectedKw) / Slots.PER_HOUR;
        levelKw += Math.abs(expectedKw) / Slots.PER_HOUR;
      }
      if (weight > 0) {
        int hour = features.hour(t + 1);
        squares[hour] += weight * residualKw * residualKw;
        usualKw[hour] += weight * levelKw;
        hours[hour] += weight;
      }
    }
    double all = Arrays.stream(hours).sum() + 1e-9;
    double anyHour = Arrays.stream(squares).sum() / all;
    double anyHourKw = Arrays.stream(usualKw).sum() / all;
    for (int hour = 0; hour < 24; hour++) {
      double weight = hours[hour] + 2 * PATTERN_DAYS;
      // An hour that was seldom seen undisturbed is known less well.
      double rarity = 1 + 2 / (hours[hour] + 2);
      errorKw[hour] =
          OUT_OF_SAMPLE * Math.sqrt(rarity * (squares[hour] + 2 * PATTERN_DAYS * anyHour) / weight);
      usualKw[hour] = (usualKw[hour] + 2 * PATTERN_DAYS * anyHourKw) / weight;
    }
  }

  private static double ratio(double[] measured, double[] fitted, double[] weights) {
    // One kWh on both sides keeps a few mild days from deciding it.
    double measuredSum = Slots.PER_HOUR;
    double fittedSum = Slots.PER_HOUR;
    for (int t = 0; t < weights.length; t++) {
      if (weights[t] > 0) {
        measuredSum += weights[t] * measured[t];
        fittedSum += weights[t] * fitted[t];
      }
    }
    return Ranges.clamp(measuredSum / fittedSum, 1 - MAX_CORRECTION, 1 + MAX_CORRECTION);
  }

  private static double[] times(double[] weights, double[] factors) {
    Arrays.setAll(weights, t -> weights[t] * factors[t]);
    return weights;
  }
}
