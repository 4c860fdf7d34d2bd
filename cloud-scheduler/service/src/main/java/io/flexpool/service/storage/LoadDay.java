package io.flexpool.service.storage;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;

/**
 * A day of a load as it was measured, by slot. Its values are NaN where they are not known.
 *
 * @param weather what came with a file of its history
 * @param levels the highest level of feedback in each slot; empty for a day without any
 */
public record LoadDay(LocalDay day, SlotValues measuredKw, Weather weather, SlotValues levels) {
  public static LoadDay unknown(LocalDay day) {
    SlotValues missing = SlotValues.constant(day.slots(), Double.NaN);
    return new LoadDay(day, missing, new Weather(day.start(), missing, missing), SlotValues.of());
  }

  /** What it has stays where the new values are missing. */
  public LoadDay withMeasured(Series kw) {
    return new LoadDay(day, over(measuredKw, kw), weather, levels);
  }

  public LoadDay withWeather(Weather other) {
    return new LoadDay(
        day,
        measuredKw,
        new Weather(
            day.start(),
            over(weather.outdoorC(), other.outdoor()),
            over(weather.ghiWPerM2(), other.ghi())),
        levels);
  }

  public LoadDay withLevel(Instant time, double level) {
    int slot = Slots.index(day.start(), time);
    return new LoadDay(
        day,
        measuredKw,
        weather,
        SlotValues.generate(
            day.slots(),
            t -> Math.max(t < levels.size() ? levels.get(t) : 0, t == slot ? level : 0)));
  }

  private SlotValues over(SlotValues old, Series next) {
    SlotValues fresh = next.window(day).values();
    return SlotValues.generate(
        old.size(), t -> Double.isNaN(fresh.get(t)) ? old.get(t) : fresh.get(t));
  }
}
