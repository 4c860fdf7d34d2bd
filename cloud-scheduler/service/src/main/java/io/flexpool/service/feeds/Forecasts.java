package io.flexpool.service.feeds;

import io.flexpool.input.Checks;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.series.Weather;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.operation.rules.LogEntry;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.StandingObjective;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.LockedPool;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Calls for a day's offers by publishing its weather. */
@Singleton
public class Forecasts {

  private static final int MAX_DOUBLINGS = 5;

  private final Pools pools;
  private final OpenMeteoClient openMeteo;
  private final Duration lead;
  private final Clock clock;

  Forecasts(Pools pools, OpenMeteoClient openMeteo, ServiceConfig config, Clock clock) {
    this.pools = pools;
    this.openMeteo = openMeteo;
    this.lead = config.planning().forecastLead();
    this.clock = clock;
  }

  /** Publishes at once. */
  public Forecast publish(LockedPool pool, PoolDay day, Weather weather, String actor) {
    requireUsable(pool.row(), weather);
    ForecastRow.ofOrNew(pool, day.date()).fetched = false;
    return send(pool, day, weather, actor);
  }

  private Forecast send(LockedPool pool, PoolDay day, Weather weather, String actor) {
    Instant now = clock.instant();
    PoolDay.requireOpen(day.day(), now);
    Forecast forecast = new Forecast(day.day(), now, day.gate(), weather);
    ForecastRow row = ForecastRow.ofOrNew(pool, day.date());
    if (row.fetched) {
      row.keepFetched(weather);
    } else {
      row.keep(weather);
    }
    row.published = true;
    String topic = Topic.forecast(day.pool());
    OutboxRow.put(
        List.of(
            new OutboxRow.Letter(
                topic + " " + day.date(), topic, Messages.FORECAST.write(forecast))),
        OutboxRow.nextRevision(now),
        day.day().end());
    AuditRow.add(now, actor, day.pool(), "forecast", day.date().toString());
    return forecast;
  }

  /** Keeps the weather of the coming days that it covers, to publish each in its time. */
  public List<LocalDate> keep(LockedPool held, Weather weather, String actor) {
    PoolRow pool = held.row();
    requireUsable(pool, weather);
    LocalDate today = pool.today(clock.instant()).date();
    List<PoolDay> days =
        IntStream.rangeClosed(1, PoolDay.MAX_DAYS_AHEAD)
            .mapToObj(ahead -> pool.day(today.plusDays(ahead)))
            .filter(day -> weather.servesAsForecast(day.day()))
            .toList();
    if (days.isEmpty()) {
      weather.requireCovers(pool.day(today.plusDays(1)).day());
    }
    days.forEach(
        day -> ForecastRow.ofOrNew(held, day.date()).keep(Forecast.around(day.day(), weather)));
    List<LocalDate> dates = days.stream().map(PoolDay::date).toList();
    AuditRow.add(clock.instant(), actor, pool.id, "weather", dates.toString());
    return dates;
  }

  /** For a grid operator who wants an offer for tomorrow sooner than the gate would bring one. */
  public void publishEarly(LockedPool pool, PoolDay day) {
    if (day.date().equals(pool.row().today(clock.instant()).date().plusDays(1))) {
      ForecastRow.ofOrNew(pool, day.date()).wantedEarly = true;
    }
  }

  /** Publishes the weather of today and tomorrow, each in its time, as far as it is known. */
  public void publishDue(String id) {
    if (pools.snapshot(id, pool -> due(pool.row())).stream()
        .anyMatch(due -> due.known.isPresent())) {
      pools.change(
          id,
          pool ->
              due(pool.row())
                  .forEach(
                      due ->
                          due.known.ifPresent(
                              weather -> send(pool, due.day, weather, LogEntry.SCHEDULER))));
    }
  }

  /** Fetches the weather that is due, and that nobody has uploaded. */
  void fetchDue(String id) {
    for (Due due : pools.snapshot(id, pool -> due(pool.row()))) {
      if (due.known.isEmpty()) {
        Download<Weather> fetched = Download.of(() -> fetch(due));
        pools.change(id, pool -> keep(pool, due.day, fetched));
      }
    }
  }

  /** A day whose weather is to be published, and is known or can be fetched. */
  private record Due(PoolDay day, Optional<Weather> known, double latitude, double longitude) {}

  private List<Due> due(PoolRow pool) {
    Instant now = clock.instant();
    PoolDay today = pool.today(now);
    PoolDay tomorrow = pool.day(today.date().plusDays(1));
    // The topic retains one forecast, so today's is not published over tomorrow's.
    if (ForecastRow.of(tomorrow).filter(row -> row.published).isPresent()) {
      return List.of();
    }
    List<Due> due = new ArrayList<>();
    for (PoolDay day : List.of(today, tomorrow)) {
      Optional<ForecastRow> stored = ForecastRow.of(day);
      Optional<Weather> known = stored.flatMap(ForecastRow::weather);
      boolean wanted =
          stored.filter(row -> row.published).isEmpty()
              && (!now.isBefore(day.gate().minus(lead))
                  || stored.filter(row -> row.wantedEarly).isPresent());
      boolean canFetch =
          pool.openMeteo && stored.map(row -> row.retryAt).filter(now::isBefore).isEmpty();
      if (wanted && (known.isPresent() || canFetch)) {
        due.add(
            new Due(
                day,
                known,
                Objects.requireNonNullElse(pool.latitude, 0.0),
                Objects.requireNonNullElse(pool.longitude, 0.0)));
      }
    }
    return due;
  }

  private Weather fetch(Due due) throws IOException {
    Weather weather = Forecast.around(due.day.day(), openMeteo.fetch(due.latitude, due.longitude));
    weather.requireCovers(due.day.day());
    return weather;
  }

  /** What somebody has uploaded meanwhile comes first. */
  private void keep(LockedPool pool, PoolDay day, Download<Weather> fetched) {
    ForecastRow row = ForecastRow.ofOrNew(pool, day.date());
    if (row.weather().isEmpty()) {
      fetched
          .value()
          .ifPresentOrElse(
              row::keepFetched,
              () -> {
                row.failure = fetched.failure();
                row.retryAt = Downloads.retryAt(clock.instant(), row.attempts++, MAX_DOUBLINGS);
              });
    }
  }

  private static void requireUsable(PoolRow pool, Weather weather) {
    if (weather.hasIrradiance()) {
      return;
    }
    Checks.require(
        !pool.state()
            .standingObjective()
            .flatMap(StandingObjective::feed)
            .equals(Optional.of(StandingObjective.Feed.WEATHER)),
        "ghi_w_m2 is missing, and the pool's production is estimated from it");
    Checks.require(
        !GatewayRow.anyOfFirstRelease(pool.id),
        "ghi_w_m2 is missing, and some gateways are too old to take a forecast without it;"
            + " update them, or add irradiance");
  }
}
