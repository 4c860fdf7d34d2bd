package io.flexpool.service.broker;

import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.Message;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Publishes messages in order, on a connection of its own. A broker of MQTT 3.1.1 refuses a message
 * by closing the connection, so this finds out which one it was, and goes on without it.
 */
final class OrderedSender implements AutoCloseable {
  static final int MAX_WINDOW = MqttLink.MAX_IN_FLIGHT / 2;

  /** A message counts as refused once it has failed alone on so many new connections. */
  private static final int STRIKES = 2;

  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** What is in neither list did not reach the broker. */
  record Outcome<T>(List<T> sent, List<T> refused) {}

  private final Broker broker;
  private final String clientId;
  private int links;
  private volatile MqttLink link;

  OrderedSender(Broker broker, String clientId) {
    this.broker = broker;
    this.clientId = clientId;
    this.link = newLink();
  }

  /** It gives up once the broker has taken nothing for twice its patience. */
  synchronized <T> Outcome<T> send(List<T> items, Function<T, Message> messageOf)
      throws InterruptedException {
    Outcome<T> outcome = new Outcome<>(new ArrayList<>(), new ArrayList<>());
    Deque<T> left = new ArrayDeque<>(items);
    int window = MAX_WINDOW;
    int strikes = 0;
    long progressAt = System.nanoTime();
    while (!left.isEmpty()
        && System.nanoTime() - progressAt < 2 * PATIENCE.toNanos()
        && connect()) {
      List<T> batch = Stream.generate(left::poll).limit(Math.min(window, left.size())).toList();
      int taken = publish(batch.stream().map(messageOf).toList());
      outcome.sent.addAll(batch.subList(0, taken));
      if (taken == batch.size()) {
        window = Math.min(2 * window, MAX_WINDOW);
        strikes = 0;
        progressAt = System.nanoTime();
        continue;
      }
      replaceLink();
      window = 1;
      // A broker that has just gone down refuses nothing in particular.
      if (batch.size() == 1 && ++strikes >= STRIKES && connect()) {
        outcome.refused.addAll(batch);
        strikes = 0;
      } else {
        for (int i = batch.size() - 1; i >= taken; i--) {
          left.addFirst(batch.get(i));
        }
      }
    }
    return outcome;
  }

  /** Returns how many of the first the broker has acknowledged. */
  private int publish(List<Message> messages) throws InterruptedException {
    List<CompletableFuture<Void>> attempts =
        messages.stream()
            .map(message -> link.publish(message.topic(), message.payload(), message.retained()))
            .toList();
    int taken = 0;
    try {
      for (; taken < attempts.size(); taken++) {
        attempts.get(taken).get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
      }
      return taken;
    } catch (ExecutionException | TimeoutException e) {
      return taken;
    }
  }

  /**
   * A link that is away waits for up to half a minute before it tries again, and a new one does
   * not.
   */
  private boolean connect() throws InterruptedException {
    link.awaitFirstAttempt(PATIENCE);
    if (!link.isConnected()) {
      replaceLink();
      link.awaitFirstAttempt(PATIENCE);
    }
    return link.isConnected();
  }

  private void replaceLink() {
    MqttLink old = link;
    link = newLink();
    new Thread(old::close, "closing-" + clientId).start();
  }

  private MqttLink newLink() {
    MqttLink fresh =
        new MqttLink(
            broker,
            new Session(clientId + "-" + links++, false, List.of(), null),
            (topic, payload) -> {});
    fresh.start();
    return fresh;
  }

  @Override
  public void close() {
    link.close();
  }
}
