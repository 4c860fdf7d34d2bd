package io.flexpool.agent.internal.home;

import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Explains a quantity by the weather and the clock. Each hour of the day has its own level, its own
 * slope against the cold, its own weekend, and its own recent change; ridges draw all of these
 * towards what the other hours do.
 */
final class HourlyRegression {
  // The columns: a group for each hour, then those that all hours share, then the weekdays.
  private static final int HOUR_GROUPS = 4;
  private static final int DENSE = 2 + WeatherFeatures.COLD_COUNT + WeatherFeatures.SUN_COUNT;
  private static final int LEVEL = 24 * HOUR_GROUPS;
  private static final int WEEKDAYS = LEVEL + DENSE;
  private static final int COLUMNS = WEEKDAYS + 7;
  private static final int PER_ROW = DENSE + HOUR_GROUPS + 1;

  // Ridges, in hours of data at full weight.
  private static final double WEATHER_RIDGE = 0.3;
  private static final double CURVATURE_RIDGE = 5;
  private static final double[] POWER_HOUR_RIDGES = {0.25, 0.5, 2, 2};
  private static final double[] ROOM_HOUR_RIDGES = {0.5, 5, 5, 20};
  private static final double WEEKDAY_RIDGE = 150;

  /** A change of habit is followed over about four days. */
  private static final double RECENT_SLOTS = 4.0 * WeatherFeatures.SLOTS_PER_DAY;

  /** A residual counts in full up to this multiple of the mean one. */
  private static final double OUTLIER = 1.2;

  private static final int ROBUST_ROUNDS = 3;

  /**
   * Below this share of the mean power, a heat pump is off. Such an hour does not say how far it is
   * from being needed, and counts this little.
   */
  private static final double OFF_SHARE = 0.15;

  private static final double OFF_WEIGHT = 0.05;

  /** The mean of a clock hour's slots. */
  @SuppressWarnings("ArrayRecordComponent") // Private, never compared, and in the innermost loop.
  private record Hour(int[] columns, double[] values, double target, double weight) {}

  private final Instant end;
  private final double meanCold;
  private final double leastCold;
  private final double mostCold;
  private final double[] coefficients;

  /**
   * Slots of weight 0 are left out; the others must have a target and weather.
   *
   * @param power whether the target is a power, which has outliers and stops at zero
   */
  HourlyRegression(WeatherFeatures features, double[] targets, double[] weights, boolean power) {
    end = Slots.plus(features.start, features.size);
    double sum = 0;
    double total = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int t = 0; t < features.size; t++) {
      if (weights[t] > 0) {
        double cold = cold(features, t);
        sum += weights[t] * cold;
        total += weights[t];
        least = Math.min(least, cold);
        most = Math.max(most, cold);
      }
    }
    meanCold = sum / total;
    leastCold = least - meanCold;
    mostCold = most - meanCold;
    coefficients = fit(hours(features, targets, weights), power);
  }

  /** NaN where the weather is missing. */
  double[] predict(WeatherFeatures features) {
    int[] columns = new int[PER_ROW];
    double[] values = new double[PER_ROW];
    double[] recent = recent(features);
    double[] predicted = new double[features.size];
    for (int t = 0; t < predicted.length; t++) {
      describe(features, t, recent[t], columns, values);
      predicted[t] = dot(coefficients, columns, values);
    }
    return predicted;
  }

  /** What a lasting kelvin of cold adds, at the usual temperature. */
  double slopePerK() {
    double slope = 0;
    for (int i = 0; i < WeatherFeatures.COLD_COUNT; i++) {
      slope += coefficients[LEVEL + 2 + i];
    }
    for (int hour = 0; hour < 24; hour++) {
      slope += coefficients[HOUR_GROUPS * hour + 1] / 24;
    }
    return slope * WeatherFeatures.steepness(meanCold) / WeatherFeatures.SCALE_K;
  }

  private List<Hour> hours(WeatherFeatures features, double[] targets, double[] weights) {
    List<Hour> hours = new ArrayList<>();
    double[] recent = recent(features);
    double[] values = new double[PER_ROW];
    for (int t = 0; t < features.size; ) {
      int[] columns = new int[PER_ROW];
      double[] mean = new double[PER_ROW];
      double target = 0;
      double weight = 0;
      do {
        if (weights[t] > 0) {
          describe(features, t, recent[t], columns, values);
          weight += weights[t];
          double share = weights[t] / weight;
          target += share * (targets[t] - target);
          for (int i = 0; i < PER_ROW; i++) {
            mean[i] += share * (values[i] - mean[i]);
          }
        }
        t++;
      } while (t < features.size && features.slotOfDay[t] % Slots.PER_HOUR != 0);
      if (weight > 0) {
        hours.add(new Hour(columns, mean, target, weight / Slots.PER_HOUR));
      }
    }
    return hours;
  }

  private static double[] fit(List<Hour> hours, boolean power) {
    double[] trust = new double[hours.size()];
    Arrays.fill(trust, 1);
    double[] hourRidges = power ? POWER_HOUR_RIDGES : ROOM_HOUR_RIDGES;
    double[] solution = solve(hours, trust, hourRidges);
    for (int round = 1; power && round < ROBUST_ROUNDS; round++) {
      reweigh(hours, solution, trust);
      solution = solve(hours, trust, hourRidges);
    }
    return solution;
  }

  private static void reweigh(List<Hour> hours, double[] solution, double[] trust) {
    double[] fitted = new double[trust.length];
    double error = 0;
    double level = 0;
    double total = 0;
    for (int i = 0; i < trust.length; i++) {
      Hour hour = hours.get(i);
      fitted[i] = dot(solution, hour.columns, hour.values);
      error += hour.weight * Math.abs(hour.target - Math.max(fitted[i], 0));
      level += hour.weight * hour.target;
      total += hour.weight;
    }
    double limit = OUTLIER * error / total + 1e-9;
    for (int i = 0; i < trust.length; i++) {
      double target = hours.get(i).target;

      boolean off = fitted[i] < 0 && target < OFF_SHARE * level / total;
      trust[i] =
          off ? OFF_WEIGHT : limit / Math.max(Math.abs(target - Math.max(fitted[i], 0)), limit);
    }
  }

  private static double[] solve(List<Hour> hours, double[] trust, double[] hourRidges) {
    Ridge ridge = new Ridge(COLUMNS);
    for (int i = 0; i < trust.length; i++) {
      Hour hour = hours.get(i);
      ridge.add(hour.columns, hour.values, hour.target, hour.weight * trust[i]);
    }
    for (int column = 0; column < COLUMNS; column++) {
      ridge.prior(column, 0, ridgeOf(column, hourRidges));
    }
    return ridge.solve();
  }

  private static double ridgeOf(int column, double[] hourRidges) {
    if (column < LEVEL) {
      return hourRidges[column % HOUR_GROUPS];
    }
    return column == LEVEL
        ? 0
        : column == LEVEL + 1 ? CURVATURE_RIDGE : column < WEEKDAYS ? WEATHER_RIDGE : WEEKDAY_RIDGE;
  }

  private void describe(
      WeatherFeatures features, int t, double recent, int[] columns, double[] values) {
    double cold = cold(features, t) - meanCold;
    // Past the weather that was seen, the curve goes on as a straight line.
    double seen = Math.max(leastCold, Math.min(cold, mostCold));
    values[0] = 1;
    values[1] = cold;
    values[2] = (features.isWeekend(t) ? 1 : 0) - 2.0 / 7;
    values[3] = recent;
    values[HOUR_GROUPS] = 1;
    values[HOUR_GROUPS + 1] = seen * (2 * cold - seen);
    for (int i = 0; i < WeatherFeatures.COLD_COUNT; i++) {
      values[HOUR_GROUPS + 2 + i] = features.cold[i][t] - meanCold;
    }
    for (int i = 0; i < WeatherFeatures.SUN_COUNT; i++) {
      values[HOUR_GROUPS + 2 + WeatherFeatures.COLD_COUNT + i] = features.sun[i][t];
    }
    values[PER_ROW - 1] = 1;
    for (int i = 0; i < HOUR_GROUPS + DENSE; i++) {
      columns[i] = i < HOUR_GROUPS ? HOUR_GROUPS * features.hour(t) + i : LEVEL + i - HOUR_GROUPS;
    }
    columns[PER_ROW - 1] = WEEKDAYS + features.weekday[t];
  }

  /** 1 from the history's end on, and fading over the days before it. */
  private double[] recent(WeatherFeatures features) {
    int last = Slots.index(features.start, end);
    double factor = Math.exp(-1 / RECENT_SLOTS);
    double[] recent = new double[features.size];
    double value = Math.pow(factor, Math.max(last - features.size, 0));
    for (int t = features.size - 1; t >= 0; t--) {
      value *= t < last ? factor : 1;
      recent[t] = value;
    }
    return recent;
  }

  private static double cold(WeatherFeatures features, int t) {
    return (features.cold[0][t] + features.cold[1][t] + features.cold[2][t]) / 3;
  }

  private static double dot(double[] coefficients, int[] columns, double[] values) {
    double sum = 0;
    for (int i = 0; i < columns.length; i++) {
      sum += coefficients[columns[i]] * values[i];
    }
    return sum;
  }
}
