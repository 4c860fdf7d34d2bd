package io.flexpool.message;

import io.flexpool.input.Checks;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;

/** The pool's weather forecast, which also calls for offers for {@code day} by {@code gate}. */
public record Forecast(LocalDay day, Instant issuedAt, Instant gate, Weather weather) {
  public static final int MAX_SLOTS = 7 * 24 * Slots.PER_HOUR;

  /** How much weather before and after its day a forecast should carry. */
  public static final int MARGIN_SLOTS = 24 * Slots.PER_HOUR;

  public Forecast {
    Slots.requirePlausible("issued_at", issuedAt);
    Slots.requirePlausible("gate", gate);
    Checks.length("outdoor_c", weather.size(), 1, MAX_SLOTS);
    weather.requireCoversTemperature(day);
    if (weather.hasIrradiance()) {
      weather.requireCovers(day);
    }
  }

  /** The part of a longer record that a forecast for {@code day} carries. */
  public static Weather around(LocalDay day, Weather weather) {
    return weather.window(day.slotStart(-MARGIN_SLOTS), day.slots() + 2 * MARGIN_SLOTS);
  }
}
