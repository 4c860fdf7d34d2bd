package io.flexpool.agent.internal.season;

import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;

/** What a heat pump is doing for the rooms these days. */
public enum Season {
  HEATING,
  /**
   * It is warm, and the heat pump does not heat. Nothing says whether steering would start it
   * cooling.
   */
  IDLE,
  COOLING;

  /** From this temperature outdoors, heat pumps switch to summer operation. */
  public static final double MILD_C = 15;

  /** At this or less, nobody cools. */
  public static final double COLD_C = 8;

  /** Rooms are cooled to more than this, and seldom heated to it. */
  public static final double WARM_ROOM_C = 22.5;

  /** On a day that is warmer than this on average, no home needs heat. */
  private static final double WARM_DAY_C = 18;

  /** Whether a day is so warm that whatever runs on it is not heating. */
  public static boolean isTooWarm(Weather weather, LocalDay day) {
    return weather.outdoor().window(day).values().stream().average().orElse(Double.NaN)
        >= WARM_DAY_C;
  }
}
