package io.flexpool.service.load;

import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.load.GridForecast;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.LoadDay;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.StoredPool;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/**
 * Forecasts the load of today and tomorrow in each slot, and whenever what it is made from has
 * changed.
 */
@Singleton
class LoadForecasts {
  private static final Logger LOG = Logger.getLogger(LoadForecasts.class.getName());

  private final Pools pools;
  private final Clock clock;

  LoadForecasts(Pools pools, Clock clock) {
    this.pools = pools;
    this.clock = clock;
  }

  @Scheduled(
      every = "${flexpool.planning.every:2s}",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
      skipExecutionIf = DatabaseHealth.class)
  void run() {
    Instant now = clock.instant();
    for (String pool : pools.inTransaction(() -> LoadRows.dueForForecast(Slots.floor(now)))) {
      try {
        pools.unlessBusy("forecast the load of " + pool, () -> forecast(pools.current(pool), now));
      } catch (RuntimeException e) {
        LOG.log(
            Level.SEVERE, "the load of " + pool + " was not forecast, and will be tried again", e);
      }
    }
  }

  private static void forecast(StoredPool stored, Instant now) {
    PoolRow pool = stored.row();
    LoadRows.lock(pool.id);
    if (!LoadRows.markForecast(pool.id, Slots.floor(now))) {
      return;
    }
    LocalDay today = pool.today(now).day();
    PoolDay tomorrow = pool.day(today.date().plusDays(1));
    Map<LocalDate, LoadDay> days = new TreeMap<>();
    Stream.concat(
            Stream.of(today, tomorrow.day()).map(LoadDay::unknown),
            LoadHistory.stored(tomorrow).stream())
        .forEach(day -> days.put(day.day().date(), day));
    Map<LocalDate, LoadDay> before = Map.copyOf(days);

    // Yesterday's reports may still be coming in.
    days.replaceAll(
        (date, day) ->
            day.steeringKw().size() == 0 || !date.isBefore(today.date().minusDays(1))
                ? completed(stored, day, today)
                : day);
    LoadHistory history = new LoadHistory(List.copyOf(days.values()), tomorrow.day());
    for (LocalDay day : List.of(today, tomorrow.day())) {
      GridForecast.of(day, history.unsteeredKw(), history.weather(), pool.holidays())
          .ifPresent(
              forecast ->
                  days.computeIfPresent(
                      day.date(), (date, old) -> old.withForecast(forecast, now)));
    }
    days.values().stream()
        .filter(day -> !day.equals(before.get(day.day().date())))
        .forEach(day -> LoadRows.save(pool.id, day));
  }

  /**
   * With the pool's effect and the pool's weather. Weather that came with a past day's load stays.
   */
  private static LoadDay completed(StoredPool pool, LoadDay load, LocalDay today) {
    LocalDay day = load.day();
    List<Booking> bookings = pool.ledger().bookings(day, day);
    Delivered delivered =
        Delivered.of(
            day,
            bookings,
            bookings.isEmpty() ? new Metering(Map.of()) : pool.ledger().metering(day, day.start()));
    SlotValues reportedKw = delivered.knownKw();
    LoadDay steered =
        load.withSteering(
            SlotValues.generate(
                day.slots(), t -> reportedKw.get(t) + delivered.unreportedKw().get(t)));
    LoadDay withWeather =
        ForecastRow.of(pool.row().day(day.date()))
            .flatMap(ForecastRow::weather)
            .map(steered::withWeather)
            .orElse(steered);
    return day.start().isBefore(today.start())
        ? withWeather.withWeather(load.weather())
        : withWeather;
  }
}
