package io.flexpool.service.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.message.Topic;
import io.flexpool.mqtt.Message;
import io.flexpool.service.Job;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.Locks;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.Roster;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.function.Function;
import java.util.logging.Logger;

/** Publishes what was stored in the outbox, until the broker has acknowledged it. */
@Singleton
class OutboxPublisher {
  private static final Logger LOG = Logger.getLogger(OutboxPublisher.class.getName());
  private static final int BATCH = OrderedSender.MAX_WINDOW;

  private static final int BATCH_SECONDS = 600;

  private final BrokerConnection broker;
  private final OrderedSender sender;
  private final PendingStops stops;
  private final Roster roster;
  private final MeterRegistry meters;
  private final Clock clock;
  private volatile long connectionsServed;

  OutboxPublisher(
      BrokerConnection broker,
      PendingStops stops,
      Roster roster,
      MeterRegistry meters,
      Clock clock) {
    this.broker = broker;
    this.sender = broker.newSender("outbox");
    this.stops = stops;
    this.roster = roster;
    this.meters = meters;
    this.clock = clock;
  }

  @Job
  @Scheduled(
      every = "1s",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
      skipExecutionIf = DatabaseHealth.class)
  void publish() {
    try {
      // A broker that restarted may have lost its retained messages.
      long connections = broker.connections();
      if (connections != connectionsServed) {
        QuarkusTransaction.requiringNew().run(() -> OutboxRow.sendAgain(clock.instant()));
        connectionsServed = connections;
      }
      boolean more = true;
      while (more && broker.isConnected()) {
        more = publishBatch(held -> OutboxRow.unsent(BATCH, held)) == BATCH;
      }
      if (broker.isConnected()) {
        publishBatch(OutboxRow::dueForAnotherTry);
      }
    } catch (RuntimeException e) {
      LOG.warning("publishing failed and will be tried again: " + e);
    }
  }

  /**
   * Returns how many the broker has taken or refused. The rows of pools that are being stopped are
   * held back.
   */
  private int publishBatch(Function<List<String>, List<OutboxRow>> select) {
    return QuarkusTransaction.requiringNew()
        .timeout(BATCH_SECONDS)
        .call(
            () -> {
              // One replica at a time, or an old revision could be retained after a new one.
              if (!Locks.tryOutbox()) {
                return 0;
              }
              List<OutboxRow> rows =
                  select.apply(stops.all().stream().map(StopOrder::pool).toList());
              roster.include(rows);
              OrderedSender.Outcome<OutboxRow> outcome =
                  sender.send(
                      rows, row -> new Message(row.topic, row.payload.getBytes(UTF_8), true));
              releaseAgainWhereOvertaken(outcome.sent());
              OutboxRow.markSent(outcome.sent());
              OutboxRow.setAside(outcome.refused());
              outcome.refused().stream()
                  .filter(row -> row.refusedAt == null)
                  .forEach(
                      row ->
                          LOG.severe(
                              "the broker refuses the message on "
                                  + row.topic
                                  + ", of "
                                  + row.payload.length()
                                  + " characters; it is set aside"));
              meters.counter("flexpool.messages.published").increment(outcome.sent().size());
              return outcome.sent().size() + outcome.refused().size();
            });
  }

  /** A stop that came while these were on their way must stay what the broker retains. */
  private void releaseAgainWhereOvertaken(List<OutboxRow> sent) throws InterruptedException {
    List<Message> releases =
        sent.stream()
            .filter(OutboxRow::holdsSetpoints)
            .map(row -> Topic.parse(row.topic))
            .flatMap(
                topic ->
                    stops
                        .of(topic.pool())
                        .map(order -> order.release(topic.asset(), clock.instant()))
                        .stream())
            .toList();
    var unused = sender.send(releases, message -> message);
  }

  void stop(@Observes ShutdownEvent event) {
    sender.close();
  }
}
