package io.flexpool.agent.internal.home;

import io.flexpool.series.Weather;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.zone.ZoneRules;
import java.util.Arrays;

/** What a home's baseline depends on, slot by slot: the weather as it feels it, and the clock. */
final class WeatherFeatures {
  static final int SLOTS_PER_DAY = 24 * Slots.PER_HOUR;

  /** One unit of {@link #cold}. */
  static final double SCALE_K = 5;

  /**
   * Controllers and walls feel the weather over these times: at once, and up to a day and a half.
   */
  private static final double[] COLD_HOURS = {0.01, 3, 12, 36};

  private static final double[] SUN_HOURS = {0.75, 3, 12};
  static final int COLD_COUNT = 4;
  static final int SUN_COUNT = 3;

  /** Above this, a home's own gains keep it warm. */
  private static final double BALANCE_C = 18;

  /** One unit of {@link #sun}, which warms about as much as one of cold cools. */
  private static final double SUN_SCALE_W_M2 = 250;

  /** The colder it is, the less a heat pump makes of a kWh. */
  private static final double EFFICIENCY_LOSS = 0.08;

  final Instant start;
  final int size;

  /** Heating degrees, now and ever more smoothed. NaN where the weather is missing. */
  final double[][] cold = new double[COLD_COUNT][];

  /** Irradiance, likewise; 0 throughout for a home that is learned without it. */
  final double[][] sun = new double[SUN_COUNT][];

  /** By the wall clock. */
  final int[] slotOfDay;

  /** From 0 for Monday. */
  final int[] weekday;

  WeatherFeatures(Weather weather, ZoneId zone, boolean usesSun) {
    start = weather.start();
    size = weather.size();
    double[] degrees = new double[size];
    double[] irradiance = new double[size];
    slotOfDay = new int[size];
    weekday = new int[size];
    ZoneRules rules = zone.getRules();
    for (int t = 0; t < size; t++) {
      double ghi = usesSun ? Math.max(weather.ghiWPerM2().get(t), 0) : 0;
      double below = (BALANCE_C - weather.outdoorC().get(t)) / SCALE_K;
      irradiance[t] = ghi / SUN_SCALE_W_M2;
      degrees[t] =
          Double.isNaN(ghi) ? Double.NaN : below * (1 + EFFICIENCY_LOSS * Math.max(below, 0));
      Instant time = Slots.plus(start, t);
      long local =
          Math.floorDiv(
              time.getEpochSecond() + rules.getOffset(time).getTotalSeconds(), Slots.SECONDS);
      slotOfDay[t] = Math.floorMod(local, SLOTS_PER_DAY);
      weekday[t] = Math.floorMod(Math.floorDiv(local, SLOTS_PER_DAY) + 3, 7);
    }
    Arrays.setAll(cold, i -> smoothed(degrees, COLD_HOURS[i]));
    Arrays.setAll(sun, i -> smoothed(irradiance, SUN_HOURS[i]));
  }

  boolean isKnown(int t) {
    return !Double.isNaN(cold[0][t]);
  }

  boolean isWeekend(int t) {
    return weekday[t] >= 5;
  }

  int hour(int t) {
    return slotOfDay[t] / Slots.PER_HOUR;
  }

  LocalTime timeOfDay(int t) {
    return LocalTime.ofSecondOfDay((long) slotOfDay[t] * Slots.SECONDS);
  }

  /** How much faster than the temperature the heating degrees change, at so many of them. */
  static double steepness(double cold) {
    return Math.sqrt(1 + 4 * EFFICIENCY_LOSS * Math.max(cold, 0));
  }

  /** The share by which a first-order lag of this length follows in one slot. */
  static double following(double hours) {
    return 1 - Math.exp(-Slots.HOURS / hours);
  }

  /** It begins as the running mean, so that the first value does not linger. */
  private static double[] smoothed(double[] values, double hours) {
    double rate = following(hours);
    double[] smooth = new double[values.length];
    double level = 0;
    int seen = 0;
    for (int t = 0; t < values.length; t++) {
      if (Double.isNaN(values[t])) {
        smooth[t] = Double.NaN;
      } else {
        level += Math.max(rate, 1.0 / ++seen) * (values[t] - level);
        smooth[t] = level;
      }
    }
    return smooth;
  }
}
