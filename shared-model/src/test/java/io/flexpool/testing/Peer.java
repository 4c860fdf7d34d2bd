package io.flexpool.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.message.Codec;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** An MQTT client that keeps what it hears. */
public final class Peer implements AutoCloseable {
  /** A message as it arrived. */
  public record Heard(String topic, String payload) {
    public <T> T as(Codec<T> codec) {
      return codec.decode(payload.getBytes(UTF_8));
    }
  }

  private final BlockingQueue<Heard> heard = new LinkedBlockingQueue<>();
  private final MqttLink link;

  public Peer(Broker broker, String... filters) throws InterruptedException {
    link =
        new MqttLink(
            broker,
            new Session("peer-" + UUID.randomUUID(), false, List.of(filters), null),
            (topic, payload) -> heard.add(new Heard(topic, new String(payload, UTF_8))));
    link.start();
    awaitConnected(link);
  }

  public static void awaitConnected(MqttLink link) throws InterruptedException {
    for (int i = 0; i < 3000 && !link.isConnected(); i++) {
      Thread.sleep(20);
    }
    assertThat(link.isConnected()).as("connected").isTrue();
  }

  public void send(String topic, byte[] payload) {
    link.publish(topic, payload, false).join();
  }

  public void sendWithoutWaiting(String topic, byte[] payload) {
    var unused = link.publish(topic, payload, false);
  }

  /** For a message that the broker may refuse by closing the connection. */
  public void tryToSend(String topic, byte[] payload) {
    link.publish(topic, payload, false)
        .exceptionally(refused -> null)
        .completeOnTimeout(null, 2, TimeUnit.SECONDS)
        .join();
  }

  public void retain(String topic, byte[] payload) {
    link.publish(topic, payload, true).join();
  }

  public List<Heard> drain() {
    List<Heard> all = new ArrayList<>();
    heard.drainTo(all);
    return all;
  }

  public Heard next() throws InterruptedException {
    Heard next = heard.poll(45, TimeUnit.SECONDS);
    assertThat(next).as("a message").isNotNull();
    return next;
  }

  @Override
  public void close() {
    link.close();
  }
}
