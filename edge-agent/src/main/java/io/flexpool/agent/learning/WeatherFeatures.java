package io.flexpool.agent.learning;

import io.flexpool.series.Weather;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The inputs of the baseline regression: outdoor temperature and irradiance, each now and smoothed
 * over one and three hours, and the local time of day.
 *
 * @param usesSun false for a building whose history has no irradiance
 */
record WeatherFeatures(ZoneId zone, boolean usesSun) {
  static final int COUNT = 8;

  private static final double TEMPERATURE_SCALE_K = 5;
  private static final double IRRADIANCE_SCALE_W_M2 = 250;
  private static final double FAST = 1 - Math.exp(-Slots.HOURS / 1);
  private static final double SLOW = 1 - Math.exp(-Slots.HOURS / 3);

  /** A row for each slot, empty where the weather is missing. */
  List<Optional<double[]>> of(Weather weather) {
    List<Optional<double[]>> rows = new ArrayList<>();
    double[] last = null;
    for (int t = 0; t < weather.size(); t++) {
      double outdoor = weather.outdoorC().get(t) / TEMPERATURE_SCALE_K;
      double sun = usesSun ? weather.ghiWPerM2().get(t) / IRRADIANCE_SCALE_W_M2 : 0;
      if (Double.isNaN(outdoor + sun)) {
        rows.add(Optional.empty());
        continue;
      }
      double angle =
          2 * Math.PI * timeOfDay(Slots.plus(weather.start(), t)).toSecondOfDay() / 86_400;
      double[] row = {outdoor, sun, outdoor, sun, outdoor, sun, Math.sin(angle), Math.cos(angle)};
      if (last != null) {
        for (int i = 2; i < 6; i++) {
          row[i] = last[i] + (i < 4 ? FAST : SLOW) * (row[i] - last[i]);
        }
      }
      rows.add(Optional.of(row));
      last = row;
    }
    return rows;
  }

  /** A row as it would be had it long been 1 K colder. */
  static double[] colder(double[] row) {
    double[] colder = row.clone();
    for (int i = 0; i < 6; i += 2) {
      colder[i] -= 1 / TEMPERATURE_SCALE_K;
    }
    return colder;
  }

  LocalTime timeOfDay(Instant time) {
    return LocalTime.ofInstant(time, zone);
  }
}
