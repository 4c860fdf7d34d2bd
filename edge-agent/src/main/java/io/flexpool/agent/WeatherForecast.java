package io.flexpool.agent;

import io.flexpool.message.Forecast;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.Slots;
import java.time.Instant;

/** The weather from yesterday to next week, pieced together from the forecasts received. */
final class WeatherForecast {
  private static final int PAST_SLOTS = 24 * Slots.PER_HOUR;

  private Weather weather = new Weather(Instant.EPOCH, SlotValues.of(), SlotValues.of());

  Weather weather() {
    return weather;
  }

  void update(Weather newer, Instant now) {
    Instant start = Slots.plus(Slots.floor(now), -PAST_SLOTS);
    int slots =
        Math.max(0, Math.min(Slots.index(start, newer.end()), PAST_SLOTS + Forecast.MAX_SLOTS));
    slots = Math.max(slots, Slots.index(start, weather.end()));
    Weather known = weather.window(start, slots);
    Weather fresh = newer.window(start, slots);
    weather =
        new Weather(
            start,
            overlay(known.outdoorC(), fresh.outdoorC()),
            overlay(known.ghiWPerM2(), fresh.ghiWPerM2()));
  }

  private static SlotValues overlay(SlotValues known, SlotValues fresh) {
    return SlotValues.generate(
        known.size(), t -> Double.isNaN(fresh.get(t)) ? known.get(t) : fresh.get(t));
  }
}
