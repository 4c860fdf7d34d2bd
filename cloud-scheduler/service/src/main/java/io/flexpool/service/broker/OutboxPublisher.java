package io.flexpool.service.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.mqtt.MqttLink;
import io.flexpool.service.storage.Locks;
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
  void publish() {
    try {
      // A broker that restarted may have lost its retained messages.
      long connections = broker.connections();
      if (connections != connectionsServed) {
        QuarkusTransaction.requiringNew().run(() -> OutboxRow.sendAgain(clock.instant()));
        connectionsServed = connections;
      }
      int published = BATCH;
      while (published == BATCH && broker.publisher().isConnected()) {
        published = QuarkusTransaction.requiringNew().call(this::publishBatch);
      }
    } catch (RuntimeException e) {
      LOG.warning("publishing failed and will be tried again: " + e);
    }
  }

  private int publishBatch() throws InterruptedException, ExecutionException, TimeoutException {
    // One replica at a time, or an old revision could be retained after a new one.
    if (!Locks.tryOutbox()) {
      return 0;
    }
    List<OutboxRow> rows = OutboxRow.unsent(BATCH);
    CompletableFuture.allOf(
            rows.stream()
                .map(
                    row -> broker.publisher().publish(row.topic, row.payload.getBytes(UTF_8), true))
                .toArray(CompletableFuture<?>[]::new))
        .get(30, TimeUnit.SECONDS);
    OutboxRow.markSent(rows);
    meters.counter("flexpool.messages.published").increment(rows.size());
    return rows.size();
  }
}
