package io.flexpool.service.alerts;

import io.flexpool.service.Job;
import io.flexpool.service.KeyedTasks;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.IncidentRow;
import io.flexpool.service.storage.Notifications;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.Optional;
import java.util.logging.Logger;

/**
 * Sends each channel its notices, in order and until they are taken. A channel that hangs holds up
 * no other.
 */
@Singleton
class Notifier {
  private static final Logger LOG = Logger.getLogger(Notifier.class.getName());

  private final Channels channels;
  private final NoticeSender sender;
  private final KeyedTasks tasks = new KeyedTasks();

  Notifier(Channels channels, NoticeSender sender) {
    this.channels = channels;
    this.sender = sender;
  }

  @Job
  @Scheduled(
      every = "2s",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
      skipExecutionIf = DatabaseHealth.class)
  void run() {
    channels
        .all()
        .forEach(
            (name, channel) ->
                tasks.start(
                    "alerting " + name,
                    () -> {
                      boolean sent = true;
                      while (sent) {
                        sent =
                            QuarkusTransaction.requiringNew()
                                .call(() -> Notifications.take(name))
                                .map(due -> send(name, channel, due))
                                .orElse(false);
                      }
                    }));
  }

  private boolean send(String name, ChannelSettings channel, Notifications.Due due) {
    IncidentRow incident =
        QuarkusTransaction.requiringNew()
            .call(() -> IncidentRow.<IncidentRow>findById(due.incident()));
    try {
      sender
          .send(
              channel,
              Notice.of(
                  Alert.valueOf(incident.alert),
                  incident.pool,
                  incident.beganAt,
                  Optional.ofNullable(incident.endedAt).filter(unused -> due.ofEnd())))
          .forEach(
              address ->
                  LOG.warning("the mail server of the channel " + name + " refuses " + address));
      QuarkusTransaction.requiringNew().run(() -> Notifications.markSent(due.id()));
      return true;
    } catch (IOException e) {
      LOG.warning("an alert over " + name + " failed and will be tried again: " + e.getMessage());
      QuarkusTransaction.requiringNew()
          .run(() -> Notifications.markFailed(due.id(), String.valueOf(e.getMessage())));
      return false;
    }
  }

  void stop(@Observes ShutdownEvent event) {
    tasks.close();
  }
}
