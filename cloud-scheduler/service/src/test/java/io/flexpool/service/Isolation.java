package io.flexpool.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Peer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** The check that a broker keeps an enrolled gateway to its own topics. */
final class Isolation {
  private Isolation() {}

  /** {@code a} is the login of the pool's gateway "a". */
  static void assertKeptToItsOwnTopics(Broker a, TestPool pool, Deployment deployment)
      throws Exception {
    String everything = Topic.prefix(pool.id) + "#";
    try (Peer service = deployment.peer(everything)) {
      for (String foreign :
          List.of(
              pool.topic("b", Topic.Kind.OFFER),
              pool.topic("b", Topic.Kind.SETPOINTS),
              pool.topic("a", Topic.Kind.SETPOINTS),
              Topic.forecast(pool.id))) {
        try (Peer gateway = new Peer(a)) {
          gateway.tryToSend(foreign, "forged".getBytes(UTF_8));
        }
      }
      try (Peer gateway = new Peer(a)) {
        gateway.send(
            pool.topic("a", Topic.Kind.OFFER),
            Messages.OFFER.encode(Examples.offer("a", Examples.DAY)));
      }
      assertThat(service.next().topic())
          .as("the first message to get through")
          .isEqualTo(pool.topic("a", Topic.Kind.OFFER));

      service.retain(pool.topic("b", Topic.Kind.SETPOINTS), "b's".getBytes(UTF_8));
      service.retain(Topic.forecast("another-pool"), "theirs".getBytes(UTF_8));
      service.retain(pool.topic("a", Topic.Kind.SETPOINTS), "a's".getBytes(UTF_8));
    }
    for (String filter :
        List.of(
            pool.topic("b", Topic.Kind.SETPOINTS),
            Topic.forecast("another-pool"),
            everything,
            "#",
            pool.topic("a", Topic.Kind.SETPOINTS))) {
      BlockingQueue<String> heard = new LinkedBlockingQueue<>();
      try (MqttLink link =
          new MqttLink(
              a,
              new Session("probe", false, List.of(filter), null),
              (topic, payload) -> heard.add(new String(payload, UTF_8)))) {
        link.start();
        link.awaitFirstAttempt(Duration.ofSeconds(30));
        if (filter.contains("/a/")) {
          assertThat(heard.poll(30, TimeUnit.SECONDS)).isEqualTo("a's");
        }
        Thread.sleep(300);
        assertThat(heard).as(filter).doesNotContain("b's", "theirs");
      }
    }
  }

  static boolean canLogIn(Broker login, String clientId) throws InterruptedException {
    try (MqttLink link =
        new MqttLink(
            login, new Session(clientId, false, List.of(), null), (topic, payload) -> {})) {
      link.start();
      link.awaitFirstAttempt(Duration.ofSeconds(30));
      return link.isConnected();
    }
  }
}
