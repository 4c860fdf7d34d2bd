package io.flexpool.service.load;

import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.StationLoad;
import io.flexpool.planner.load.GridForecast;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.LoadId;
import io.flexpool.service.storage.OutlookDay;
import io.flexpool.service.storage.StationRows;
import io.flexpool.service.storage.StoredPool;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What the outlooks of all of a pool's loads are made from, read once. It serves one transaction.
 */
final class PoolLoads {
  /** Reports come up to so many slots late. One that comes later counts as that of a usual home. */
  private static final int LATE_SLOTS = 4;

  final StoredPool pool;
  final LocalDay today;
  final LocalDay tomorrow;
  private final Instant reportedUntil;
  private final Map<String, Set<String>> members;
  private final Map<LocalDay, List<Booking>> bookings = new HashMap<>();
  private final Map<List<Object>, DayReports> reports = new HashMap<>();
  private final Map<LocalDate, Weather> forecasts = new TreeMap<>();
  private @Nullable Weather weather;

  /** The reports on the slots before {@code reportedUntil} are in. */
  PoolLoads(StoredPool pool, Instant now, Instant reportedUntil) {
    this.pool = pool;
    this.today = pool.row().today(now).day();
    this.tomorrow = today.plusDays(1);
    this.reportedUntil = reportedUntil;
    this.members = StationRows.members(pool.row().id);
    forecasts.putAll(ForecastRow.from(pool.row().day(today.date())));
  }

  /** With the reports that have come since it was stored. */
  OutlookDay withReports(LoadId load, OutlookDay stored) {
    LocalDay day = stored.day();
    int reported = Slots.index(day.start(), reportedUntil);
    int first = Math.max(0, Math.min(stored.part().firstUnknown(), reported - LATE_SLOTS));
    int end = Math.min(reported, day.slots());
    if (first >= end) {
      return stored;
    }
    DayReports known =
        reports.computeIfAbsent(
            List.of(day, first),
            unused -> new DayReports(pool.row().day(day.date()), first, bookings(day)));
    Collection<String> assets = load.isWhole() ? known.assets() : new TreeSet<>(members(load));
    return stored.with(
        stored
            .part()
            .with(first, end, t -> assets.stream().map(asset -> known.home(asset, t)).toList()));
  }

  /** With what its homes expect to draw, and what is booked for them. */
  OutlookDay withPlan(LoadId load, OutlookDay stored) {
    LocalDay day = stored.day();
    Ledger ledger = pool.ledger();
    if (load.isWhole()) {
      SlotValues offeredKw = ledger.offeredKw(day);
      SlotValues otherKw = ledger.withoutOfferKw(day);
      return stored.withPlan(
          SlotValues.generate(day.slots(), t -> offeredKw.get(t) + otherKw.get(t)),
          Delivered.scheduledKw(day, bookings(day)));
    }
    Set<String> assets = members(load);
    return stored.withPlan(
        ledger.stations(day).stream()
            .filter(station -> station.id().equals(load.station()))
            .findFirst()
            .map(StationLoad::homesKw)
            .orElseGet(stored::homesKw),
        Delivered.scheduledKw(
            day,
            bookings(day).stream().filter(booking -> assets.contains(booking.asset())).toList()));
  }

  /** It changes with the weather of today and tomorrow, and with the holidays. */
  int basis() {
    return Objects.hash(
        forecasts.get(today.date()), forecasts.get(tomorrow.date()), pool.row().holidays);
  }

  /** What came with the history of the whole grid's load, or else was forecast for the pool. */
  Weather weather() {
    if (weather == null) {
      LocalDay first = tomorrow.plusDays(-GridForecast.HISTORY_DAYS);
      int slots = Slots.index(first.start(), tomorrow.end());
      double[] outdoorC = SlotValues.constant(slots, Double.NaN).toArray();
      double[] ghi = outdoorC.clone();
      ForecastRow.from(pool.row().day(first.date()))
          .forEach(
              (date, forecast) -> {
                LocalDay day = new LocalDay(date, first.zone());
                if (!day.end().isAfter(tomorrow.end())) {
                  Weather own = forecast.window(day.start(), day.slots());
                  System.arraycopy(
                      own.outdoorC().toArray(),
                      0,
                      outdoorC,
                      Slots.index(first.start(), day.start()),
                      day.slots());
                  System.arraycopy(
                      own.ghiWPerM2().toArray(),
                      0,
                      ghi,
                      Slots.index(first.start(), day.start()),
                      day.slots());
                }
              });
      Weather forecast = new Weather(first.start(), SlotValues.of(outdoorC), SlotValues.of(ghi));
      Weather filed = LoadHistory.until(LoadId.of(pool.row().id, null), tomorrow).weather(forecast);
      int offset = Slots.index(first.start(), filed.start());
      System.arraycopy(filed.outdoorC().toArray(), 0, outdoorC, offset, filed.size());
      System.arraycopy(filed.ghiWPerM2().toArray(), 0, ghi, offset, filed.size());
      weather = new Weather(first.start(), SlotValues.of(outdoorC), SlotValues.of(ghi));
    }
    return weather;
  }

  private Set<String> members(LoadId load) {
    return members.getOrDefault(load.station(), Set.of());
  }

  private List<Booking> bookings(LocalDay day) {
    return bookings.computeIfAbsent(day, unused -> pool.ledger().bookings(day, day));
  }
}
