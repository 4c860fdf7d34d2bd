package io.flexpool.agent.gateway;

import io.flexpool.message.Receipt;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.MqttLink;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Messages on their way. Each is sent until the broker acknowledges it. Offers and reports are then
 * kept until the scheduler's receipt comes, and sent a few times more if it does not.
 */
final class Outbox {
  private static final int MAX_IN_FLIGHT = 16;

  private static final int MAX_UNCONFIRMED = 200;
  private static final int MAX_REPEATS = 4;
  private static final long FIRST_REPEAT_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final MqttLink link;
  private final Map<Receipt, Letter> unconfirmed = new LinkedHashMap<>();
  private final Map<String, Letter> letters = new LinkedHashMap<>();

  Outbox(MqttLink link) {
    this.link = link;
  }

  /** Queues a message in place of any with the same key. */
  void put(String key, Topic topic, byte[] payload, boolean retain) {
    Letter letter = new Letter(topic, payload, retain);
    letters.put(key, letter);
    if (!retain) {
      unconfirmed.put(Receipt.of(payload), letter);
      if (unconfirmed.size() > MAX_UNCONFIRMED) {
        unconfirmed.remove(unconfirmed.keySet().iterator().next());
      }
    }
  }

  void confirm(Receipt receipt) {
    unconfirmed.remove(receipt);
  }

  /** For a new connection: the broker may have restarted, and lost what it had acknowledged. */
  void sendUnconfirmedAgain() {
    unconfirmed.values().stream().filter(Letter::isAcknowledged).forEach(Letter::send);
  }

  /** Forgets what was acknowledged, sends what is not under way, and returns how much is left. */
  int flush() {
    letters.values().removeIf(Letter::isAcknowledged);
    letters.values().stream().limit(MAX_IN_FLIGHT).forEach(Letter::sendUnlessUnderWay);
    unconfirmed.values().forEach(Letter::repeatIfDue);
    return letters.size();
  }

  private final class Letter {
    private final Topic topic;
    private final byte[] payload;
    private final boolean retain;
    private @Nullable CompletableFuture<Void> attempt;
    private long sentAtNanos;
    private int repeats;

    Letter(Topic topic, byte[] payload, boolean retain) {
      this.topic = topic;
      this.payload = payload;
      this.retain = retain;
    }

    boolean isAcknowledged() {
      return attempt != null && attempt.isDone() && !attempt.isCompletedExceptionally();
    }

    void sendUnlessUnderWay() {
      if (attempt == null || attempt.isCompletedExceptionally()) {
        send();
      }
    }

    /** After 1, 4, 16 and 64 minutes. A message that the scheduler refuses gets no receipt. */
    void repeatIfDue() {
      if (attempt != null
          && repeats < MAX_REPEATS
          && System.nanoTime() - sentAtNanos > FIRST_REPEAT_NANOS << (2 * repeats)) {
        repeats++;
        send();
      }
    }

    void send() {
      sentAtNanos = System.nanoTime();
      attempt = link.publish(topic.name(), payload, retain);
    }
  }
}
