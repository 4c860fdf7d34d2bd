package io.flexpool.agent.localmqtt;

import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.Payload;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.input.Text;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A connection to the broker of Home Assistant, Zigbee2MQTT, HeishaMon or a Shelly. */
public final class LocalBroker implements AutoCloseable {
  private static final int TIMEOUT_SECONDS = 5;

  private final Broker broker;
  private final Map<String, List<BiConsumer<byte[], Boolean>>> listeners = new LinkedHashMap<>();
  private @Nullable MqttLink link;

  public LocalBroker(Broker broker) {
    this.broker = broker;
  }

  /** Call it before {@link #start}. */
  public void feed(String topic, PushedSignal signal) {
    listen(
        topic,
        (payload, retained) -> {
          if (retained) {
            signal.takeOfUnknownAge(payload);
          } else {
            signal.take(payload);
          }
        });
  }

  /**
   * Hands over each payload, and whether it is the broker's stored copy. Call it before {@link
   * #start}.
   */
  public void listen(String topic, BiConsumer<byte[], Boolean> listener) {
    listeners.computeIfAbsent(topic, unused -> new ArrayList<>()).add(listener);
  }

  /** Commands are not retained: a device that restarts must not find an old block. */
  public Channel channel(String topic, Payload payload) {
    return value -> {
      try {
        connected().publish(topic, payload.of(value), false).get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
      } catch (ExecutionException | TimeoutException e) {
        throw new IOException("the local broker did not take " + Text.quote(topic), e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IOException("interrupted", e);
      }
    };
  }

  public void start() {
    MqttLink.Listener listener =
        new MqttLink.Listener() {
          @Override
          public void onMessage(String topic, byte[] payload) {
            listeners.getOrDefault(topic, List.of()).forEach(each -> each.accept(payload, false));
          }

          @Override
          public void onRetained(String topic, byte[] payload) {
            listeners.getOrDefault(topic, List.of()).forEach(each -> each.accept(payload, true));
          }
        };
    String clientId = "flexpool-" + Long.toHexString(ThreadLocalRandom.current().nextLong() >>> 16);
    link =
        new MqttLink(
            broker, new Session(clientId, false, List.copyOf(listeners.keySet()), null), listener);
    link.start();
  }

  /** Unlike {@link #connected}, it does not wait. */
  public void requireConnected() throws IOException {
    if (link == null || !link.isConnected()) {
      throw new PushedSignal.NothingYet("not connected to the local broker at " + broker);
    }
  }

  /** The link, once it is up. A first attempt that is still under way is waited for. */
  public MqttLink connected() throws IOException, InterruptedException {
    MqttLink started = Objects.requireNonNull(link, "not started");
    started.awaitFirstAttempt(Duration.ofSeconds(TIMEOUT_SECONDS));
    if (!started.isConnected()) {
      throw new IOException("cannot use the local broker at " + broker + ": " + started.failure());
    }
    return started;
  }

  @Override
  public void close() {
    if (link != null) {
      link.close();
    }
  }
}
