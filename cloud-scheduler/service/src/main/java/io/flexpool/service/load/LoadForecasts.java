package io.flexpool.service.load;

import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.HoldingLine;
import io.flexpool.planner.load.LoadForecaster;
import io.flexpool.planner.load.LoadRecord;
import io.flexpool.planner.load.LoadScreening;
import io.flexpool.service.Job;
import io.flexpool.service.operation.rules.StandingRequest;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.LoadId;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.service.storage.LoadState;
import io.flexpool.service.storage.LoadStates;
import io.flexpool.service.storage.OutlookDay;
import io.flexpool.service.storage.OutlookRows;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.StoredPool;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/**
 * Works out each load's outlook for today and tomorrow: in each slot, after each plan, and whenever
 * its past has changed. It never holds a load while it computes, so no reading waits for it.
 */
@Singleton
class LoadForecasts {
  private static final Logger LOG = Logger.getLogger(LoadForecasts.class.getName());

  /** Early in a slot, the reports on the one before are still coming in. */
  private static final Duration REPORTS_DUE = Duration.ofMinutes(1);

  /** A forecaster, and what it was fitted on. */
  private record Fitted(long version, int basis, LoadForecaster forecaster) {}

  /** Each replica has its own. */
  private final Map<LoadId, Fitted> fitted = new ConcurrentHashMap<>();

  private final Pools pools;
  private final Clock clock;

  LoadForecasts(Pools pools, Clock clock) {
    this.pools = pools;
    this.clock = clock;
  }

  @Job
  @Scheduled(
      every = "${flexpool.planning.every:2s}",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
      skipExecutionIf = DatabaseHealth.class)
  void run() {
    Instant now = clock.instant();
    Instant slot = Slots.floor(now.minus(REPORTS_DUE));
    for (String pool : pools.inTransaction(() -> LoadStates.dueForOutlook(slot))) {
      try {
        pools.unlessBusy(
            "forecast the loads of " + pool, () -> workOut(pools.current(pool), now, slot));
      } catch (RuntimeException e) {
        LOG.log(
            Level.SEVERE,
            "the loads of " + pool + " were not forecast, and will be tried again",
            e);
      }
    }
  }

  private void workOut(StoredPool pool, Instant now, Instant slot) {
    String id = pool.row().id;
    // Marked first, so that a change from here on has it worked out again.
    List<LoadState> loads = pools.inTransaction(() -> LoadStates.takeDue(id, slot));
    fitted
        .keySet()
        .removeIf(
            load ->
                load.pool().equals(id)
                    && loads.stream().noneMatch(state -> state.id().equals(load)));
    try {
      PoolLoads inputs = new PoolLoads(pool, now, slot);
      loads.forEach(state -> workOut(inputs, state, now));
    } catch (RuntimeException e) {
      pools.inTransaction(
          () -> {
            LoadStates.markOutdated(id);
            return true;
          });
      throw e;
    }
  }

  private void workOut(PoolLoads inputs, LoadState state, Instant now) {
    LoadId load = state.id();
    Optional<LoadForecaster> kept =
        Optional.ofNullable(fitted.get(load))
            .filter(
                each ->
                    each.version == state.version()
                        && each.basis == inputs.basis()
                        && each.forecaster.isFresh(inputs.tomorrow, now))
            .map(Fitted::forecaster);
    LocalDay recent = inputs.today.plusDays(-LoadForecaster.RECENT_DAYS);
    takeReports(
        inputs,
        state,
        kept.isPresent() ? recent : inputs.tomorrow.plusDays(-GridForecast.HISTORY_DAYS));
    Optional<LoadForecaster> forecaster = kept.or(() -> fit(inputs, state, now));
    LoadHistory history = new LoadHistory(load, recent, inputs.tomorrow);
    LoadRecord past = history.record();
    List<OutlookDay> days =
        Stream.of(inputs.today, inputs.tomorrow)
            .map(day -> inputs.withPlan(load, OutlookRows.of(load, day)))
            .map(
                day ->
                    forecaster
                        .flatMap(each -> each.outlook(day.day(), past, day.homesKw(), true))
                        .map(
                            next ->
                                day.withForecast(
                                    next.forecast(), next.peaks(), state.version(), now))
                        .orElse(day))
            .toList();
    LoadScreening.Quality last = history.screening().at(Slots.plus(Slots.floor(now), -1));
    save(
        state,
        () -> {
          OutlookRows.save(load, days);
          LoadStates.saveBelieved(
              load, last != LoadScreening.Quality.FROZEN && last != LoadScreening.Quality.ABSURD);
        });
    if (load.isWhole()) {
      Optional<HoldingLine> line =
          new StandingRequest(inputs.pool.pool(), inputs.pool.day(inputs.today.date()))
              .line(days.get(0).bookedKw(), now);
      save(state, () -> LoadStates.saveLine(load, Slots.floor(now), line));
    }
  }

  /** For the days since one on which the load was measured, and for today. */
  private void takeReports(PoolLoads inputs, LoadState state, LocalDay first) {
    Map<LocalDate, OutlookDay> days = new TreeMap<>();
    Stream.concat(LoadRows.days(state.id(), first).stream(), Stream.of(inputs.today))
        .forEach(day -> days.put(day.date(), OutlookDay.unknown(day)));
    OutlookRows.between(state.id(), first, inputs.today)
        .forEach(day -> days.put(day.day().date(), day));
    List<OutlookDay> changed =
        days.values().stream()
            .flatMap(
                day ->
                    Stream.of(inputs.withReports(state.id(), day))
                        .filter(next -> !next.equals(day)))
            .toList();
    if (!changed.isEmpty()) {
      save(state, () -> OutlookRows.save(state.id(), changed));
    }
  }

  private Optional<LoadForecaster> fit(PoolLoads inputs, LoadState state, Instant now) {
    LoadHistory history = LoadHistory.until(state.id(), inputs.tomorrow);
    Optional<LoadForecaster> made =
        LoadForecaster.fit(
            inputs.tomorrow,
            history.record(),
            history.weather(inputs.weather()),
            inputs.pool.row().holidays(),
            now);
    made.ifPresent(
        forecaster ->
            fitted.put(state.id(), new Fitted(state.version(), inputs.basis(), forecaster)));
    return made;
  }

  /** In a transaction of its own, and not for a load that has been deleted meanwhile. */
  private void save(LoadState read, Runnable change) {
    pools.inTransaction(
        () -> {
          boolean unchanged = LoadStates.lockIfUnchanged(read);
          if (unchanged) {
            change.run();
          }
          return unchanged;
        });
  }
}
