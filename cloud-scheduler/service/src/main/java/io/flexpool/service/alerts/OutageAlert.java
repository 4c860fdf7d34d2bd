package io.flexpool.service.alerts;

import io.flexpool.service.Job;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.operation.Measurements;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.IncidentRow;
import io.flexpool.service.storage.Notifications;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Tells of a database that does not work, from memory. Each replica does so for itself. Once the
 * database is back, the incident is stored, and its end is told like any other.
 */
@Singleton
class OutageAlert {
  private static final Duration BETWEEN_TRIES = Duration.ofSeconds(30);

  private final DatabaseHealth database;
  private final Channels channels;
  private final NoticeSender sender;
  private final Duration delay;
  private final Clock clock;
  private final Set<String> told = ConcurrentHashMap.newKeySet();
  private @Nullable Instant beganAt;
  private long triedAtNanos;

  OutageAlert(
      DatabaseHealth database,
      Channels channels,
      NoticeSender sender,
      ServiceConfig config,
      Clock clock) {
    this.database = database;
    this.channels = channels;
    this.sender = sender;
    this.delay = config.alerts().outageAfter();
    this.clock = clock;
  }

  @Job
  @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  synchronized void watch() {
    Instant known = beganAt;
    if (!database.isDown()) {
      if (known != null) {
        QuarkusTransaction.requiringNew().run(() -> store(known));
        beganAt = null;
        told.clear();
      }
    } else if (known == null
        ? database.sinceItWorked().compareTo(delay) >= 0
        : System.nanoTime() - triedAtNanos > BETWEEN_TRIES.toNanos()) {
      Instant began =
          Objects.requireNonNullElseGet(
              known, () -> clock.instant().minus(database.sinceItWorked()));
      beganAt = began;
      tell(Notice.of(Alert.DATABASE_DOWN, Measurements.SERVICE, began, Optional.empty()));
      triedAtNanos = System.nanoTime();
    }
  }

  private void tell(Notice notice) {
    channels.lastKnown().entrySet().stream()
        .filter(channel -> !told.contains(channel.getKey()))
        .map(
            channel ->
                CompletableFuture.runAsync(
                    () -> tell(channel.getKey(), channel.getValue(), notice),
                    task -> new Thread(task, "alert").start()))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private void tell(String name, ChannelSettings channel, Notice notice) {
    try {
      var unused = sender.send(channel, notice);
      told.add(name);
    } catch (IOException e) {
      Logger.getLogger(OutageAlert.class.getName())
          .warning("an alert over " + name + " failed and will be tried again: " + e.getMessage());
    }
  }

  private void store(Instant began) {
    var unused = IncidentRow.lockOpen();
    if (IncidentRow.endedSince(Alert.DATABASE_DOWN.name(), began).isEmpty()) {
      IncidentRow incident =
          new IncidentRow(Alert.DATABASE_DOWN.name(), Measurements.SERVICE, began);
      incident.raisedAt = began;
      incident.endedAt = clock.instant();
      incident.persistAndFlush();
      Notifications.queueLate(incident.id, told);
      Notifications.queue();
    }
  }
}
