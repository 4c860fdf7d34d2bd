package io.flexpool.service.api;

import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.LoadReading;
import io.flexpool.planner.load.LoadRecord;
import io.flexpool.planner.load.LoadScreening;
import io.flexpool.planner.load.Peaks;
import io.flexpool.series.SlotValues;
import io.flexpool.service.load.LoadHistory;
import io.flexpool.service.storage.LoadDay;
import io.flexpool.service.storage.LoadId;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.service.storage.LoadState;
import io.flexpool.service.storage.LoadStates;
import io.flexpool.service.storage.OutlookDay;
import io.flexpool.service.storage.OutlookRows;
import io.flexpool.service.storage.StationRows;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A day of a load, by slot.
 *
 * @param measuredKw as it came, whatever its {@code quality}
 * @param unsteeredKw the good slots less the pool's effect, which is what {@code forecastKw} is of
 * @param bookedKw the offsets that the plan has for the homes behind it
 * @param feedbackLevel the highest level that they were sent
 * @param limitKw a station's, as it is now
 * @param monthPeakKw of the good slots from the month's start to the day's end
 * @param lateReadings of the day, for as long as its readings are kept
 */
public record LoadView(
    Instant start,
    SlotValues measuredKw,
    List<LoadScreening.Quality> quality,
    SlotValues unsteeredKw,
    SlotValues forecastKw,
    SlotValues errorKw,
    SlotValues bookedKw,
    SlotValues feedbackLevel,
    @Nullable Double limitKw,
    @Nullable Double monthPeakKw,
    @Nullable Double unsteeredMonthPeakKw,
    LoadStatus now,
    int lateReadings,
    int repeatedReadings) {

  /**
   * Where a load stands now.
   *
   * @param current whether its readings are fresh and frequent enough for feedback to hold it
   * @param stale whether its readings have stopped, or cannot be believed
   * @param level that of the feedback which its homes hold, from 0 to 1
   * @param holdKw where feedback holds the whole grid's load, if it does
   */
  public record LoadStatus(
      @Nullable LoadReading latest,
      boolean current,
      boolean stale,
      double level,
      @Nullable Double holdKw) {
    static LoadStatus of(Optional<LoadState> load, Instant now) {
      return load.map(
              state ->
                  new LoadStatus(
                      state.latest().orElse(null),
                      state.isCurrent(now),
                      state.isStale(now),
                      state.level(now),
                      state.lineAt(now).map(line -> line.kwAt(state.level(now))).orElse(null)))
          .orElseGet(() -> new LoadStatus(null, false, false, 0, null));
    }
  }

  static LoadView of(LoadId load, LocalDay day, Instant now) {
    LoadDay stored = LoadRows.of(load, day);
    OutlookDay outlook = OutlookRows.of(load, day);
    LoadHistory history = LoadHistory.until(load, day);
    LoadRecord past = history.record();
    LoadRows.Irregular irregular = LoadRows.irregular(load, day.start(), day.end());
    SlotValues missing = SlotValues.constant(day.slots(), Double.NaN);
    return new LoadView(
        day.start(),
        stored.measuredKw(),
        IntStream.range(0, day.slots())
            .mapToObj(t -> history.screening().at(day.slotStart(t)))
            .toList(),
        past.unsteeredKw().window(day).values(),
        outlook.forecast().map(GridForecast::kw).orElse(missing),
        outlook.forecast().map(GridForecast::errorKw).orElse(missing),
        outlook.bookedKw(),
        stored.levels().window(0, day.slots()).map(level -> Double.isNaN(level) ? 0 : level),
        load.isWhole() ? null : known(StationRows.named(load.pool(), load.station()).limitKw()),
        known(Peaks.ofMonth(day, past.measured())),
        known(Peaks.ofMonth(day, past.unsteeredKw())),
        LoadStatus.of(LoadStates.of(load), now),
        irregular.late(),
        irregular.repeated());
  }

  static @Nullable Double known(double kw) {
    return Double.isFinite(kw) ? kw : null;
  }
}
