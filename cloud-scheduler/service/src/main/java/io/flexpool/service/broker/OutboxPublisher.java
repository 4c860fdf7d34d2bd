package io.flexpool.service.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.mqtt.MqttLink;
import io.flexpool.service.storage.OutboxRow;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.logging.Logger;

/** Publishes what was stored in the outbox, until the broker has acknowledged it. */
@Singleton
class OutboxPublisher {
  private static final Logger LOG = Logger.getLogger(OutboxPublisher.class.getName());
  private static final int BATCH = MqttLink.MAX_IN_FLIGHT / 2;

  private final BrokerConnection broker;
  private final MeterRegistry meters;
  private final Clock clock;
  private volatile long connectionsServed;

  OutboxPublisher(BrokerConnection broker, MeterRegistry meters, Clock clock) {
    this.broker = broker;
    this.meters = meters;
    this.clock = clock;
  }

  @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void publish() throws InterruptedException {
    try {
      // A broker that restarted may have lost its retained messages.
      long connections = broker.connections();
      if (connections != connectionsServed) {
        QuarkusTransaction.requiringNew().run(() -> OutboxRow.sendAgain(clock.instant()));
        connectionsServed = connections;
      }
      int published = BATCH;
      while (published == BATCH && broker.link().isConnected()) {
        published = publishBatch();
      }
    } catch (ExecutionException | TimeoutException | RuntimeException e) {
      LOG.warning("publishing failed and will be tried again: " + e);
    }
  }

  private int publishBatch() throws InterruptedException, ExecutionException, TimeoutException {
    List<OutboxRow> rows = QuarkusTransaction.requiringNew().call(() -> OutboxRow.unsent(BATCH));
    CompletableFuture.allOf(
            rows.stream()
                .map(row -> broker.link().publish(row.topic, row.payload.getBytes(UTF_8), true))
                .toArray(CompletableFuture<?>[]::new))
        .get(1, TimeUnit.MINUTES);
    QuarkusTransaction.requiringNew().run(() -> rows.forEach(OutboxRow::markSent));
    meters.counter("flexpool.messages.published").increment(rows.size());
    return rows.size();
  }
}
