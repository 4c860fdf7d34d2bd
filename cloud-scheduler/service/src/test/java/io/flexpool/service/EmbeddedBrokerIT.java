package io.flexpool.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.flexpool.json.JsonObject;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import io.flexpool.testing.Peer;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The embedded broker, seen by its clients. */
class EmbeddedBrokerIT {
  private static final int CONNECT = 0x10;
  private static final int PUBLISH_AT_LEAST_ONCE = 0x32;

  /** A batch that is tried again is split at the same byte, so a refusal would block the outbox. */
  @Test
  void aMessageThatIsSplitInItsTopicArrives() throws Exception {
    Stack stack = Stack.shared();
    Broker broker = stack.broker();
    try (Peer listener = stack.peer("split/topic");
        Socket socket = new Socket(broker.url().getHost(), broker.url().getPort())) {
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write(connect(broker));
      assertThat(socket.getInputStream().readNBytes(4)).as("CONNACK").containsExactly(32, 2, 0, 0);

      byte[] message = publish("split/topic", "whole");
      int inTopic = 8;
      socket.getOutputStream().write(message, 0, inTopic);
      Thread.sleep(500);
      socket.getOutputStream().write(message, inTopic, message.length - inTopic);

      assertThat(socket.getInputStream().readNBytes(4)).as("PUBACK").containsExactly(64, 2, 0, 1);
      assertThat(listener.next().payload()).isEqualTo("whole");
    }
  }

  @Test
  void aPacketOverTheLimitEndsItsConnectionBeforeItIsRead() throws Exception {
    Broker broker = Stack.shared().broker();
    try (Socket socket = new Socket(broker.url().getHost(), broker.url().getPort())) {
      socket.setSoTimeout(30_000);
      OutputStream out = socket.getOutputStream();
      out.write(connect(broker));
      assertThat(socket.getInputStream().readNBytes(4)).as("CONNACK").containsExactly(32, 2, 0, 0);

      // It announces 200 MiB, of which the sockets' buffers can take a few.
      out.write(new byte[] {PUBLISH_AT_LEAST_ONCE, -128, -128, -128, 100, 0, 1, 't', 0, 1});
      assertThatThrownBy(
              () -> {
                for (int mib = 0; mib < 50; mib++) {
                  out.write(new byte[1 << 20]);
                }
              })
          .isInstanceOf(SocketException.class);
    }
  }

  @Test
  void aGatewayGoesOnWithoutAnOptionalTopicThatIsRefused() throws Exception {
    Stack stack = Stack.shared();
    try (TestPool pool = new TestPool(stack);
        Peer service = stack.peer()) {
      JsonObject login = pool.enrol("a", "Ada");
      String setpoints = pool.topic("a", Topic.Kind.SETPOINTS);
      Set<String> heard = ConcurrentHashMap.newKeySet();
      AtomicInteger connects = new AtomicInteger();
      MqttLink.Listener listener =
          new MqttLink.Listener() {
            @Override
            public void onMessage(String topic, byte[] payload) {
              heard.add(topic);
            }

            @Override
            public void onConnected() {
              connects.incrementAndGet();
            }
          };
      List<String> optional = List.of(Topic.feedback("another-pool"), Topic.feedback(pool.id));
      try (MqttLink link =
          new MqttLink(
              new Broker(
                  stack.broker().url(), login.text("username"), login.text("password"), null),
              new Session(login.text("username"), false, List.of(setpoints), null, optional),
              listener)) {
        link.start();
        await()
            .until(
                () -> {
                  optional.forEach(topic -> service.send(topic, new byte[1]));
                  return heard.contains(optional.get(1));
                });
        service.send(setpoints, new byte[1]);
        await().until(() -> heard.contains(setpoints));
        assertThat(heard).doesNotContain(optional.get(0));
        assertThat(connects).hasValue(1);
      }
    }
  }

  @Test
  void whoeverSubscribesAroundAPublishEndsWithTheNewestMessage() throws Exception {
    Stack stack = Stack.shared();
    try (Peer service = stack.peer()) {
      for (int round = 0; round < 5; round++) {
        String topic = "around/" + round;
        try (Crowd crowd =
            new Crowd(
                stack.broker(),
                IntStream.range(0, 100)
                    .mapToObj(
                        i ->
                            new Crowd.Member(
                                "around-" + i,
                                stack.broker().username(),
                                stack.broker().password(),
                                List.of(topic),
                                Optional.empty()))
                    .toList())) {
          int sent = 0;
          do {
            service.retain(topic, ("" + ++sent).getBytes(UTF_8));
          } while (crowd.subscribed() < 20 * round);
          String newest = "" + sent;
          await()
              .atMost(Duration.ofSeconds(45))
              .untilAsserted(() -> assertThat(crowd.holding(topic, newest::equals)).isEqualTo(100));
        }
      }
    }
  }

  private static byte[] connect(Broker broker) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    DataOutputStream fields = new DataOutputStream(body);
    fields.writeUTF("MQTT");
    // Version 3.1.1, a clean session with a login, and no keep-alive.
    fields.write(new byte[] {4, (byte) 0xC2, 0, 0});
    fields.writeUTF("split");
    fields.writeUTF(broker.username());
    fields.writeUTF(broker.password());
    return packet(CONNECT, body);
  }

  private static byte[] publish(String topic, String payload) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    DataOutputStream fields = new DataOutputStream(body);
    fields.writeUTF(topic);
    fields.writeShort(1);
    fields.writeBytes(payload);
    return packet(PUBLISH_AT_LEAST_ONCE, body);
  }

  private static byte[] packet(int type, ByteArrayOutputStream body) throws IOException {
    assertThat(body.size()).as("a length of one byte").isLessThan(128);
    ByteArrayOutputStream packet = new ByteArrayOutputStream();
    packet.write(type);
    packet.write(body.size());
    body.writeTo(packet);
    return packet.toByteArray();
  }
}
