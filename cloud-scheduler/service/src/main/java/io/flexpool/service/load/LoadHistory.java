package io.flexpool.service.load;

import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.LoadRecord;
import io.flexpool.planner.load.LoadScreening;
import io.flexpool.planner.load.PoolPart;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.service.storage.LoadDay;
import io.flexpool.service.storage.LoadId;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.service.storage.OutlookDay;
import io.flexpool.service.storage.OutlookRows;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/** The stored past of a load, over some days. */
public final class LoadHistory {
  private final LocalDay first;
  private final LocalDay last;
  private final List<LoadDay> days;
  private final List<OutlookDay> outlooks;
  private final LoadScreening screening;

  /** It begins with the first of those days that has anything stored. */
  LoadHistory(LoadId load, LocalDay from, LocalDay last) {
    this.days = LoadRows.between(load, from, last);
    this.outlooks = OutlookRows.between(load, from, last);
    this.first =
        Stream.concat(days.stream().map(LoadDay::day), outlooks.stream().map(OutlookDay::day))
            .min(Comparator.comparing(LocalDay::date))
            .orElse(last);
    this.last = last;
    this.screening =
        new LoadScreening(
            new Series(first.start(), joined(days, LoadDay::day, LoadDay::measuredKw)));
  }

  /** As far back as a forecast looks. */
  public static LoadHistory until(LoadId load, LocalDay last) {
    return new LoadHistory(load, last.plusDays(-GridForecast.HISTORY_DAYS), last);
  }

  public LoadScreening screening() {
    return screening;
  }

  public LoadRecord record() {
    return new LoadRecord(
        first.start(),
        screening.goodKw().values(),
        new PoolPart(
            part(PoolPart::reports), part(PoolPart::reportedKw), part(PoolPart::effectKw)));
  }

  /** The weather that came with the load's history or, where there is none, the {@code other}. */
  Weather weather(Weather other) {
    Weather rest = other.window(first.start(), Slots.index(first.start(), last.end()));
    BinaryOperator<SlotValues> over =
        (own, more) ->
            SlotValues.generate(own.size(), t -> (Double.isNaN(own.get(t)) ? more : own).get(t));
    return new Weather(
        first.start(),
        over.apply(joined(days, LoadDay::day, day -> day.weather().outdoorC()), rest.outdoorC()),
        over.apply(joined(days, LoadDay::day, day -> day.weather().ghiWPerM2()), rest.ghiWPerM2()));
  }

  private SlotValues part(Function<PoolPart, SlotValues> values) {
    return joined(outlooks, OutlookDay::day, values.compose(OutlookDay::part));
  }

  private <T> SlotValues joined(
      List<T> rows, Function<T, LocalDay> dayOf, Function<T, SlotValues> valuesOf) {
    double[] values =
        SlotValues.constant(Slots.index(first.start(), last.end()), Double.NaN).toArray();
    for (T row : rows) {
      double[] own = valuesOf.apply(row).toArray();
      System.arraycopy(
          own, 0, values, Slots.index(first.start(), dayOf.apply(row).start()), own.length);
    }
    return SlotValues.of(values);
  }
}
