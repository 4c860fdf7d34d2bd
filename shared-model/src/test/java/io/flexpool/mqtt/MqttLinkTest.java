package io.flexpool.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.message.Codec;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MqttLinkTest {
  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
  private Mosquitto mosquitto;
  private MqttLink link;

  @BeforeEach
  void prepare(@TempDir Path folder) throws IOException {
    mosquitto = new Mosquitto(folder, "allow_anonymous true");
  }

  @AfterEach
  void stop() {
    if (link != null) {
      link.close();
      mosquitto.close();
    }
  }

  @Test
  void retriesAFailedFirstConnectAndSubscribesAgainAfterAnOutage() throws Exception {
    listen((topic, payload) -> heard.add(topic));
    assertThat(link.publish("t/early", new byte[1], false)).isCompletedExceptionally();
    Thread.sleep(200);
    for (String topic : List.of("t/first", "t/second")) {
      mosquitto.start();
      try (Peer peer = new Peer(mosquitto.broker())) {
        peer.retain(topic, new byte[1]);
        assertThat(next()).isEqualTo(topic);
      }
      mosquitto.kill();
    }
  }

  @Test
  void aListenerThatThrowsDoesNotBlockLaterMessages() throws Exception {
    start(
        (topic, payload) -> {
          heard.add(topic);
          throw new IllegalStateException("expected by the test");
        });
    try (Peer peer = new Peer(mosquitto.broker())) {
      peer.send("t/1", new byte[1]);
      peer.send("t/2", new byte[1]);
    }
    assertThat(List.of(next(), next())).containsExactly("t/1", "t/2");
  }

  @Test
  void aMessageThatCouldNotBeTakenComesAgain() throws Exception {
    AtomicInteger attempts = new AtomicInteger();
    start(
        (topic, payload) -> {
          if (attempts.incrementAndGet() == 1) {
            throw new RedeliveryException("not now", new IOException());
          }
          heard.add(topic);
        });
    try (Peer peer = new Peer(mosquitto.broker())) {
      peer.send("t/kept", new byte[1]);
    }
    assertThat(next()).isEqualTo("t/kept");
    assertThat(attempts).hasValue(2);
  }

  @Test
  void aBatchThatCouldNotBeTakenComesAgainWholeAndInOrder() throws Exception {
    CompletableFuture<Void> allSent = new CompletableFuture<>();
    List<Integer> sizes = new CopyOnWriteArrayList<>();
    start(
        new MqttLink.Listener() {
          @Override
          public void onMessage(String topic, byte[] payload) {
            heard.add(topic);
          }

          @Override
          public int batchSize() {
            return 4;
          }

          @Override
          public void onBatch(List<Message> messages) throws RedeliveryException {
            sizes.add(messages.size());
            if (sizes.size() == 2) {
              throw new RedeliveryException("not now", new IOException());
            }
            allSent.join();
            MqttLink.Listener.super.onBatch(messages);
          }
        });
    List<String> topics = IntStream.range(0, 12).mapToObj(i -> "t/" + i).toList();
    try (Peer peer = new Peer(mosquitto.broker())) {
      topics.forEach(topic -> peer.send(topic, new byte[1]));
    }
    allSent.complete(null);

    // An acknowledgement may be lost with the connection, so a message may come twice.
    Set<String> first = new LinkedHashSet<>();
    while (first.size() < topics.size()) {
      first.add(Objects.requireNonNull(next()));
    }
    assertThat(first).containsExactlyElementsOf(topics);
    assertThat(Collections.max(sizes)).isEqualTo(4);
  }

  @Test
  void hugePayloadsAndOddTopicsArriveInAFormThatCanBeRefused() throws Exception {
    start((topic, payload) -> heard.add(topic + " " + payload.length));
    try (Peer peer = new Peer(mosquitto.broker())) {
      peer.send("t/huge", new byte[5_000_000]);
      // Paho cannot send this topic either. The shell spells out its bytes, whatever the locale.
      String publish = "%s -h 127.0.0.1 -p %s -q 1 -m x -t \"$(printf 't/\\360\\237\\224\\245')\"";
      Exit run =
          Exit.program(
              "sh", "-c", publish.formatted(Folders.program("mosquitto_pub"), mosquitto.port()));
      assertThat(run.exitCode()).isZero();
      peer.send("t/Küche", new byte[3]);
    }
    assertThat(List.of(next(), next(), next()))
        .containsExactly("t/huge " + (Codec.MAX_BYTES + 1), "t/? 1", "t/Küche 3");
  }

  private void start(MqttLink.Listener listener) throws Exception {
    mosquitto.start();
    listen(listener);
    Peer.awaitConnected(link);
  }

  private void listen(MqttLink.Listener listener) {
    link =
        new MqttLink(mosquitto.broker(), new Session("link", true, List.of("t/#"), null), listener);
    link.start();
  }

  private String next() throws InterruptedException {
    return heard.poll(60, TimeUnit.SECONDS);
  }
}
