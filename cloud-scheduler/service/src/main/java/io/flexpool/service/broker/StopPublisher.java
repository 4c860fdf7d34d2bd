package io.flexpool.service.broker;

import io.flexpool.mqtt.Message;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Sends emergency stops straight to the broker, past the database and the outbox. */
@Singleton
public class StopPublisher {
  private final ExecutorService inOrder = Executors.newSingleThreadExecutor();
  private final OrderedSender sender;
  private final PendingStops pending;
  private final Clock clock;

  StopPublisher(BrokerConnection broker, PendingStops pending, Clock clock) {
    this.sender = broker.newSender("stop");
    this.pending = pending;
    this.clock = clock;
  }

  /** Completes with whether the broker has taken every gateway's release. */
  public CompletableFuture<Boolean> publish(StopOrder order, Collection<String> assets) {
    Instant now = clock.instant();
    return send(
        () ->
            Stream.concat(
                    Stream.of(order.toMessage()),
                    assets.stream().map(asset -> order.release(asset, now)))
                .toList());
  }

  /**
   * Has the broker forget a pool's order. One that stays is known by its revision, and does no
   * harm.
   */
  public void clear(String pool) {
    var unused =
        send(
            () ->
                pending.of(pool).isPresent()
                    ? List.of()
                    : List.of(new Message(StopOrder.topic(pool), new byte[0], true)));
  }

  /** Completes when all that was begun so far is done. */
  public CompletableFuture<Boolean> flush() {
    return send(List::of);
  }

  private CompletableFuture<Boolean> send(Supplier<List<Message>> messages) {
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            List<Message> all = messages.get();
            return sender.send(all, message -> message).sent().size() == all.size();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
          }
        },
        inOrder);
  }

  void stop(@Observes ShutdownEvent event) {
    inOrder.shutdownNow();
    sender.close();
  }
}
