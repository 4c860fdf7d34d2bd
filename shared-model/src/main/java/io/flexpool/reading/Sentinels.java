package io.flexpool.reading;

import io.flexpool.series.Unit;
import java.util.Arrays;
import java.util.function.DoublePredicate;

/** The numbers that loggers and weather services write for "no value". */
final class Sentinels {
  private static final double[] USUAL = {999, 999.9, 999.99, 9999, 9999.9, 99_999};
  private static final double[] OF_SENSORS = {99, 99.9, 127, 3276.7, 3276.8, 32_767, 32_768};

  private Sentinels() {}

  /** Makes them missing, where they cannot be real values. */
  static void blank(double[] values, Unit.Measure measure) {
    DoublePredicate isSentinel =
        switch (measure) {
          case TEMPERATURE -> value -> (value < 0 || value > 900) && isOfSensor(value);
          case IRRADIANCE -> value -> (value < 0 || value > 3000) && isOfSensor(value);
          case POWER, PRICE -> {
            // An export or a request may really reach -999, but not without coming near it.
            double lowest =
                Arrays.stream(values).filter(v -> v < 0 && !isAmong(USUAL, v)).min().orElse(0);
            yield value -> value < 4 * lowest && isAmong(USUAL, value);
          }
        };
    Arrays.setAll(values, i -> isSentinel.test(values[i]) ? Double.NaN : values[i]);
  }

  private static boolean isOfSensor(double value) {
    return isAmong(USUAL, value) || isAmong(OF_SENSORS, value);
  }

  private static boolean isAmong(double[] sizes, double value) {
    return Arrays.binarySearch(sizes, Math.abs(value)) >= 0;
  }
}
