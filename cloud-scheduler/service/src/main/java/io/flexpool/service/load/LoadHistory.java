package io.flexpool.service.load;

import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.LoadScreening;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.LoadDay;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.util.List;
import java.util.function.Function;

/** The stored load of a pool's grid up to the end of a day, as far back as a forecast looks. */
public final class LoadHistory {
  private final List<LoadDay> days;
  private final LocalDay first;
  private final LocalDay last;
  private final LoadScreening screening;

  LoadHistory(List<LoadDay> days, LocalDay last) {
    this.days = days;
    this.first = days.isEmpty() ? last : days.get(0).day();
    this.last = last;
    this.screening = new LoadScreening(joined(LoadDay::measuredKw, Double.NaN));
  }

  public static LoadHistory until(PoolDay day) {
    return new LoadHistory(stored(day), day.day());
  }

  static List<LoadDay> stored(PoolDay last) {
    return LoadRows.between(
        last.pool(), last.day().plusDays(-GridForecast.HISTORY_DAYS), last.day());
  }

  public LoadScreening screening() {
    return screening;
  }

  /** What the good slots would have been, had the pool not been steered. */
  public Series unsteeredKw() {
    Series goodKw = screening.goodKw();
    SlotValues steeringKw = joined(LoadDay::steeringKw, 0).values();
    return new Series(
        goodKw.start(),
        SlotValues.generate(goodKw.size(), t -> goodKw.values().get(t) - steeringKw.get(t)));
  }

  Weather weather() {
    return new Weather(
        first.start(),
        joined(day -> day.weather().outdoorC(), Double.NaN).values(),
        joined(day -> day.weather().ghiWPerM2(), Double.NaN).values());
  }

  private Series joined(Function<LoadDay, SlotValues> part, double otherwise) {
    double[] values =
        SlotValues.constant(Slots.index(first.start(), last.end()), otherwise).toArray();
    for (LoadDay day : days) {
      double[] own = part.apply(day).toArray();
      System.arraycopy(own, 0, values, Slots.index(first.start(), day.day().start()), own.length);
    }
    return new Series(first.start(), SlotValues.of(values));
  }
}
