package io.flexpool.planner.load;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import java.util.Optional;

/**
 * A day's load of a grid or a station, as it is forecast.
 *
 * @param errorKw the standard error of each slot
 */
public record GridForecast(SlotValues kw, SlotValues errorKw) {
  /** Older slots are not used. */
  public static final int HISTORY_DAYS = 120;

  public GridForecast {
    errorKw.requireSize("error_kw", kw.size());
  }

  /**
   * For a load that holds no pool, from all that was measured until the day's end. It is empty
   * until each time of day has been measured once.
   *
   * @param loadKw with the slots missing that cannot be believed
   * @param weather of the past and of the day, as far as it is known
   */
  public static Optional<GridForecast> of(
      LocalDay day, Series loadKw, Weather weather, Holidays holidays) {
    return LoadModel.fit(day, loadKw, weather, holidays).map(model -> model.forecast(day, loadKw));
  }
}
