package io.flexpool.agent.gateway;

import io.flexpool.message.Topic;
import io.flexpool.mqtt.MqttLink;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Messages that the broker has not acknowledged yet. They are sent again until it has. */
final class Outbox {
  private static final int MAX_IN_FLIGHT = 16;

  private final MqttLink link;
  private final Map<String, Letter> letters = new LinkedHashMap<>();

  Outbox(MqttLink link) {
    this.link = link;
  }

  /** Queues a message in place of any with the same key. */
  void put(String key, Topic topic, byte[] payload, boolean retain) {
    letters.put(key, new Letter(topic, payload, retain));
  }

  /** Forgets what was acknowledged, sends what is not under way, and returns how much is left. */
  int flush() {
    letters.values().removeIf(Letter::isAcknowledged);
    letters.values().stream().limit(MAX_IN_FLIGHT).forEach(Letter::sendUnlessUnderWay);
    return letters.size();
  }

  private final class Letter {
    private final Topic topic;
    private final byte[] payload;
    private final boolean retain;
    private @Nullable CompletableFuture<Void> attempt;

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
        attempt = link.publish(topic.name(), payload, retain);
      }
    }
  }
}
