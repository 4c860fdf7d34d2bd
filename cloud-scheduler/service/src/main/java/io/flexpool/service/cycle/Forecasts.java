package io.flexpool.service.cycle;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.series.Weather;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Calls for a day's offers by publishing its weather. Callers hold the pool's lock. */
@Singleton
public class Forecasts {

  private static final int MAX_DOUBLINGS = 5;

  private final OpenMeteoClient openMeteo;
  private final Duration lead;
  private final Clock clock;

  Forecasts(OpenMeteoClient openMeteo, ServiceConfig config, Clock clock) {
    this.openMeteo = openMeteo;
    this.lead = config.planning().forecastLead();
    this.clock = clock;
  }

  /** Publishes at once. */
  public Forecast publish(PoolDay day, Weather weather, String actor) {
    requireUsable(PoolRow.named(day.pool()), weather);
    return send(day, weather, actor);
  }

  private Forecast send(PoolDay day, Weather weather, String actor) {
    Instant now = clock.instant();
    PoolDay.requireOpen(day.day(), now);
    Forecast forecast = new Forecast(day.day(), now, day.gate(), weather);
    ForecastRow row = ForecastRow.ofOrNew(day);
    row.keep(weather);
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
  public List<LocalDate> keep(PoolRow pool, Weather weather, String actor) {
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
    days.forEach(day -> ForecastRow.ofOrNew(day).keep(Forecast.around(day.day(), weather)));
    List<LocalDate> dates = days.stream().map(PoolDay::date).toList();
    AuditRow.add(clock.instant(), actor, pool.id, "weather", dates.toString());
    return dates;
  }

  /** For a grid operator who wants an offer for tomorrow sooner than the gate would bring one. */
  public void publishEarly(PoolRow pool, PoolDay day) {
    if (day.date().equals(pool.today(clock.instant()).date().plusDays(1))) {
      publishIfKnown(pool, day);
    }
  }

  void publishIfDue(PoolRow pool, PoolDay day) {
    if (!clock.instant().isBefore(day.gate().minus(lead))) {
      publishIfKnown(pool, day);
    }
  }

  private static void requireUsable(PoolRow pool, Weather weather) {
    if (weather.hasIrradiance()) {
      return;
    }
    String objective = pool.objective;
    Checks.require(
        objective == null
            || !(StandingObjective.read(JsonSource.parseOwn(objective))
                instanceof StandingObjective.Solar),
        "ghi_w_m2 is missing, and the pool's production is estimated from it");
    Checks.require(
        !GatewayRow.anyOfFirstRelease(pool.id),
        "ghi_w_m2 is missing, and gateways of the first release refuse a forecast without it;"
            + " update them, or add irradiance");
  }

  private void publishIfKnown(PoolRow pool, PoolDay day) {
    Instant now = clock.instant();
    Optional<ForecastRow> stored = ForecastRow.of(day);
    if (stored.filter(row -> row.published).isPresent()) {
      return;
    }
    stored
        .flatMap(ForecastRow::weather)
        .or(() -> fetch(pool, day, now))
        .ifPresent(weather -> send(day, weather, Supervisor.ACTOR));
  }

  private Optional<Weather> fetch(PoolRow pool, PoolDay day, Instant now) {
    if (!pool.openMeteo || pool.latitude == null || pool.longitude == null) {
      return Optional.empty();
    }
    ForecastRow row = ForecastRow.ofOrNew(day);
    if (row.retryAt != null && now.isBefore(row.retryAt)) {
      return Optional.empty();
    }
    try {
      Weather weather = Forecast.around(day.day(), openMeteo.fetch(pool.latitude, pool.longitude));
      weather.requireCovers(day.day());
      return Optional.of(weather);
    } catch (IOException | BadInputException e) {
      row.failure = e.getMessage();
      row.retryAt = Downloads.retryAt(now, row.attempts++, MAX_DOUBLINGS);
      return Optional.empty();
    }
  }
}
