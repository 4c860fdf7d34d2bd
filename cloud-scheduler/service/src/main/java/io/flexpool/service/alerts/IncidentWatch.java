package io.flexpool.service.alerts;

import io.flexpool.service.Job;
import io.flexpool.service.broker.BrokerConnection;
import io.flexpool.service.operation.Measurements;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.IncidentRow;
import io.flexpool.service.storage.Notifications;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Opens an incident when an alert's condition begins to hold, raises it after its delay, and ends
 * it.
 */
@Singleton
class IncidentWatch {
  /** A condition that comes and goes more quickly is one incident. */
  private static final Duration QUIET = Duration.ofMinutes(2);

  private record Condition(String alert, String pool) {}

  private final Measurements measurements;
  private final BrokerConnection broker;
  private final Clock clock;

  IncidentWatch(Measurements measurements, BrokerConnection broker, Clock clock) {
    this.measurements = measurements;
    this.broker = broker;
    this.clock = clock;
  }

  @Job
  @Scheduled(
      every = "${flexpool.alerts.every:10s}",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
      skipExecutionIf = DatabaseHealth.class)
  void watch() {
    Instant now = clock.instant();
    boolean brokerDown = !broker.isConnected();
    Set<Condition> holding = new LinkedHashSet<>();
    measurements
        .take()
        .forEach(
            (pool, measures) ->
                Stream.of(Alert.values())
                    .filter(alert -> alert.holds(measures, brokerDown))
                    .forEach(alert -> holding.add(new Condition(alert.name(), pool))));
    QuarkusTransaction.requiringNew().run(() -> update(holding, now));
  }

  private static void update(Set<Condition> holding, Instant now) {
    Map<Condition, IncidentRow> open = new LinkedHashMap<>();
    IncidentRow.lockOpen().forEach(row -> open.put(new Condition(row.alert, row.pool), row));
    for (Condition condition : holding) {
      open.computeIfAbsent(
              condition, unused -> new IncidentRow(condition.alert, condition.pool, now))
          .persist();
    }
    open.forEach(
        (condition, row) -> {
          if (holding.contains(condition)) {
            row.seenAt = now;
            // After a clock was set back, it must not wait for the time that it began at.
            row.beganAt = Collections.min(List.of(row.beganAt, now));
            if (row.raisedAt == null
                && !now.isBefore(row.beganAt.plus(Alert.valueOf(row.alert).delay()))) {
              row.raisedAt = now;
            }
          } else if (row.raisedAt == null) {
            row.delete();
          } else if (Duration.between(row.seenAt, now).abs().compareTo(QUIET) >= 0) {
            row.endedAt = row.seenAt;
          }
        });
    Notifications.queue();
  }
}
