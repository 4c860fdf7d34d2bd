package io.flexpool.planner.load;

import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * What a load is explained by, for each slot from the start of its history to the end of the day to
 * forecast.
 */
final class LoadFeatures {
  static final int QUARTERS = 24 * Slots.PER_HOUR;

  private static final double HEATING_BELOW_C = 16;
  private static final double COOLING_ABOVE_C = 22;

  /** Each feature is scaled to vary by about 1, so that one ridge fits all. */
  private static final double USUAL_K = 4;

  private static final double USUAL_W_PER_M2 = 150;

  /** By slot, its quarter of an hour on the wall clock. */
  final int[] quarters;

  /** By slot, how many days it lies before the day to forecast. */
  final double[] ageDays;

  /** By feature and slot. NaN where the weather is not known. */
  final double[][] columns;

  LoadFeatures(Instant start, LocalDay day, Weather weather, DayKinds kinds) {
    int slots = Slots.index(start, day.end());
    quarters = new int[slots];
    ageDays = new double[slots];
    double[] weekend = new double[slots];
    double[] sunday = new double[slots];
    for (int t = 0; t < slots; t++) {
      LocalDateTime time = LocalDateTime.ofInstant(Slots.plus(start, t), day.zone());
      DayKinds.Kind kind = kinds.of(time.toLocalDate());
      boolean likeSunday = kind == DayKinds.Kind.SUNDAY;
      boolean saturday = kind == DayKinds.Kind.SATURDAY;
      quarters[t] = time.toLocalTime().toSecondOfDay() / Slots.SECONDS;
      ageDays[t] = (double) ChronoUnit.DAYS.between(time.toLocalDate(), day.date());
      // A weekend can change a load by far more than a usual day's weather does, so the ridge must
      // hold it less.
      weekend[t] = likeSunday || saturday ? 5 : 0;
      sunday[t] = likeSunday ? 1.5 : saturday ? -1.5 : 0;
    }
    Weather known = weather.window(start, slots);
    double[] outdoorC = known.outdoorC().toArray();
    double[] sun = map(known.ghiWPerM2().toArray(), ghi -> Math.max(ghi, 0) / USUAL_W_PER_M2);
    DoubleUnaryOperator heating = c -> Math.max(HEATING_BELOW_C - c, 0) / USUAL_K;
    columns =
        new double[][] {
          map(outdoorC, heating),
          map(smoothed(outdoorC, 10), heating),
          map(smoothed(outdoorC, 48), heating),
          map(smoothed(outdoorC, 3), c -> Math.max(c - COOLING_ABOVE_C, 0) / USUAL_K),
          sun,
          smoothed(sun, 4),
          weekend,
          sunday,
          // What the last weeks and the last days have changed, such as the time of dusk.
          map(ageDays, age -> 2 * Math.exp(-age / 20)),
          map(ageDays, age -> Math.exp(-age / 5))
        };
  }

  int slots() {
    return quarters.length;
  }

  private static double[] map(double[] values, DoubleUnaryOperator change) {
    return Arrays.stream(values).map(change).toArray();
  }

  /** As a building follows it. After a gap it begins anew. */
  private static double[] smoothed(double[] values, double hours) {
    double following = 1 - Math.exp(-Slots.HOURS / hours);
    double[] smooth = values.clone();
    for (int t = 1; t < smooth.length; t++) {
      smooth[t] =
          Double.isNaN(smooth[t - 1])
              ? values[t]
              : smooth[t - 1] + following * (values[t] - smooth[t - 1]);
    }
    return smooth;
  }
}
