package io.flexpool.service.cycle;

import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.series.Weather;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.PoolDay;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Instant;

/** Calls for a day's offers by publishing the weather forecast. */
@Singleton
public class Forecasts {
  private final Clock clock;

  Forecasts(Clock clock) {
    this.clock = clock;
  }

  @Transactional
  public Forecast publish(PoolDay day, Weather weather) {
    Instant now = clock.instant();
    Forecast forecast = new Forecast(day.requireOpen(now).day(), now, day.gate(), weather);
    String topic = Topic.forecast(day.pool());
    OutboxRow.put(
        topic + " " + day.date(),
        topic,
        OutboxRow.nextRevision(now),
        Messages.FORECAST.write(forecast),
        day.day().end());
    return forecast;
  }
}
