package io.flexpool.service.storage;

import io.flexpool.planner.load.GridForecast;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BinaryOperator;

/**
 * A day of the grid's load, by slot. Its values are NaN where they are not known.
 *
 * @param steeringKw the pool's effect on it; empty until that has been worked out
 * @param forecastKw without that effect; empty, as is {@code errorKw}, while there is none
 */
public record LoadDay(
    LocalDay day,
    SlotValues measuredKw,
    Weather weather,
    SlotValues steeringKw,
    SlotValues forecastKw,
    SlotValues errorKw) {
  public static LoadDay unknown(LocalDay day) {
    SlotValues missing = SlotValues.constant(day.slots(), Double.NaN);
    return new LoadDay(
        day,
        missing,
        new Weather(day.start(), missing, missing),
        SlotValues.of(),
        SlotValues.of(),
        SlotValues.of());
  }

  /** What it has stays where the new values are missing. */
  public LoadDay withMeasured(Series kw) {
    return new LoadDay(day, over(measuredKw, kw), weather, steeringKw, forecastKw, errorKw);
  }

  public LoadDay withWeather(Weather other) {
    return new LoadDay(
        day,
        measuredKw,
        new Weather(
            day.start(),
            over(weather.outdoorC(), other.outdoor()),
            over(weather.ghiWPerM2(), other.ghi())),
        steeringKw,
        forecastKw,
        errorKw);
  }

  public LoadDay withSteering(SlotValues kw) {
    return new LoadDay(day, measuredKw, weather, kw, forecastKw, errorKw);
  }

  /** The slots that have begun keep what was last said of them. */
  public LoadDay withForecast(GridForecast next, Instant now) {
    BinaryOperator<SlotValues> spliced =
        (old, fresh) ->
            SlotValues.generate(
                day.slots(),
                t -> t < old.size() && day.slotStart(t).isBefore(now) ? old.get(t) : fresh.get(t));
    return new LoadDay(
        day,
        measuredKw,
        weather,
        steeringKw,
        spliced.apply(forecastKw, next.kw()),
        spliced.apply(errorKw, next.errorKw()));
  }

  public Optional<GridForecast> forecast() {
    return forecastKw.size() == 0
        ? Optional.empty()
        : Optional.of(new GridForecast(forecastKw, errorKw));
  }

  private SlotValues over(SlotValues old, Series next) {
    SlotValues fresh = next.window(day).values();
    return SlotValues.generate(
        old.size(), t -> Double.isNaN(fresh.get(t)) ? old.get(t) : fresh.get(t));
  }
}
