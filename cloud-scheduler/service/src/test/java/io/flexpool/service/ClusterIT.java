package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Feedback;
import io.flexpool.message.LoadTopic;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Receipt;
import io.flexpool.message.Report;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.protocols.play.PlayedDso;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.Outgoing;
import io.flexpool.stack.ApiClient;
import io.flexpool.stack.ServiceProcess;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Peer;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two replicas on Mosquitto, over TLS, and PostgreSQL, with parts killed while they work. */
@Tag("slow")
class ClusterIT {
  private static final int GATEWAYS = 600;

  private static Cluster cluster;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    cluster = new Cluster(folder).start(2);
  }

  @AfterAll
  static void stop() {
    if (cluster != null) {
      cluster.close();
    }
  }

  @Test
  void everyReplicaGivesTheBrokerTheSameLogins() throws Exception {
    assertThat(
            new ApiClient(cluster.replicas.get(1).url(), Stack.TOKEN)
                .get("broker/mosquitto/passwords")
                .body())
        .startsWith("flexpool:$7$")
        .isEqualTo(cluster.api().get("broker/mosquitto/passwords").body());
  }

  /**
   * Half of the orders go to both replicas, as a sender's retry may. The others go to one that dies
   * as soon as it has taken them.
   */
  @Test
  void withAReplicaKilledNoOrderIsLostOrBookedTwice() throws Exception {
    try (TestPool pool = new TestPool(cluster);
        PlayedDso dso = new PlayedDso("grid.example", DAY.zone())) {
      for (int i = 0; i < 20; i++) {
        pool.send(
            new Offer(
                DAY,
                Stack.NOON.minusSeconds(60),
                0.5,
                8,
                Examples.offer("h" + i, DAY).flexibility()));
      }
      pool.awaitOffers(DAY, 20);
      Instant now = Stack.NOON;
      cluster
          .api()
          .put(
              "pools/" + pool.id + "/contracts/grid",
              dso.contract(
                      new JsonBuilder()
                          .put("price_per_kwh", 1)
                          .put("unsolicited_orders", true)
                          .put("prognoses", false))
                  .put("max_kw", 100))
          .orFail();
      List<Element> orders =
          IntStream.range(0, 8)
              .mapToObj(
                  i ->
                      dso.at(now)
                          .flex("FlexOrder", Outgoing.newId(), DAY.date())
                          .put("Price", 1)
                          .put("Currency", "EUR")
                          .put("OrderReference", "o" + i)
                          .add(
                              new Element("ISP")
                                  .put("Power", -1000)
                                  .put("Start", 69)
                                  .put("Duration", 4)))
              .toList();

      for (Element order : orders.subList(0, 4)) {
        for (ServiceProcess replica : cluster.replicas) {
          dso.send(replica.url(), order);
        }
      }
      eventually(() -> !dso.received().isEmpty());
      for (Element order : orders.subList(4, 8)) {
        dso.send(cluster.replicas.get(1).url(), order);
      }
      cluster.replicas.remove(1).kill();
      cluster.addReplica();

      // An answer that was on its way is sent again, under the same id.
      Function<Element, Long> acceptances =
          order ->
              dso.received("FlexOrderResponse", order).stream()
                  .filter(each -> each.text("Result").equals("Accepted"))
                  .map(each -> each.id("MessageID"))
                  .distinct()
                  .count();
      eventually(() -> orders.stream().allMatch(order -> acceptances.apply(order) > 0));
      assertThat(orders.stream().map(acceptances)).containsOnly(1L);
      assertThat(
              pool.get(DAY, "/requests").list("items", each -> each.values("request_kw").get(68)))
          .containsExactlyInAnyOrder(-1.0, -2.0, -3.0, -4.0, -5.0, -6.0, -7.0, -8.0);
      cluster.replicas.get(1).awaitReady();
    }
  }

  /** The second reading is no news unless its replica knows what the first has sent. */
  @Test
  void readingsByMqttAndAtEitherReplicaDriveOneLoop() throws Exception {
    try (TestPool pool = new TestPool(cluster);
        Peer home = cluster.peer(pool.topic("a", Topic.Kind.FEEDBACK))) {
      pool.station("s", 10);
      cluster
          .api()
          .send("POST", "pools/" + pool.id + "/gateways", "{\"asset\":\"a\",\"station\":\"s\"}")
          .orFail();
      Broker login =
          cluster.brokerFor(
              cluster.api().put("pools/" + pool.id + "/meters/m", new JsonBuilder()).orFail());
      cluster.reloadAccess();
      eventually(() -> Isolation.canLogIn(login, "x"));

      try (Peer meter = new Peer(login)) {
        meter.tryToSend(
            pool.topic("a", Topic.Kind.FEEDBACK),
            Messages.FEEDBACK.encode(
                new Feedback("s", Stack.NOON, Stack.NOON.plusSeconds(60), 0.5)));
        meter.send(
            new LoadTopic(pool.id, "s").name(),
            TestPool.reading(Stack.NOON, 20).getBytes(StandardCharsets.UTF_8));
      }
      assertThat(home.next().as(Messages.FEEDBACK).level()).isEqualTo(1);

      String load = "pools/" + pool.id + "/stations/s/load";
      for (ServiceProcess replica : cluster.replicas) {
        assertThat(
                new ApiClient(replica.url(), Stack.TOKEN)
                    .send("POST", load, TestPool.reading(Stack.NOON, 20))
                    .orFail()
                    .has("feedback_level"))
            .isFalse();
      }
      cluster.setClock(Stack.NOON.plusSeconds(60));
      new ApiClient(cluster.replicas.get(1).url(), Stack.TOKEN)
          .send("POST", load, TestPool.reading(Stack.NOON.plusSeconds(60), 1))
          .orFail();
      assertThat(home.next().as(Messages.FEEDBACK).level()).isZero();
    } finally {
      cluster.setClock(Stack.NOON);
    }
  }

  @Test
  void mosquittoKeepsAGatewayToItsOwnTopicsUntilItIsRevoked() throws Exception {
    try (TestPool pool = new TestPool(cluster)) {
      Broker login = cluster.brokerFor(pool.enrol("a", ""));
      pool.enrol("b", "");
      cluster.reloadAccess();
      eventually(() -> Isolation.canLogIn(login, "x"));
      Isolation.assertKeptToItsOwnTopics(login, pool, cluster);

      cluster.api().send("DELETE", "pools/" + pool.id + "/gateways/a", "").orFail();
      cluster.reloadAccess();
      eventually(() -> !Isolation.canLogIn(login, "x"));
    }
  }

  /**
   * After a replica's or the database's death, nothing is sent twice: the broker's acknowledgement
   * is enough. A killed broker forgets what it acknowledged, so there, as the agent does, what has
   * no receipt is sent again.
   */
  @ParameterizedTest
  @ValueSource(strings = {"replica", "database", "broker"})
  void aKillDuringIntakeAndDuringPublishingLosesNothingAndYieldsOnePlan(String victim)
      throws Exception {
    try (TestPool pool = new TestPool(cluster);
        Peer gateways = cluster.peer(Topic.prefix(pool.id) + "+/receipt")) {
      String where = " where pool = '" + pool.id + "'";
      Map<Receipt, Runnable> unconfirmed = new LinkedHashMap<>();
      for (int i = 0; i < GATEWAYS; i++) {
        String asset = "g" + i;
        Map.of(
                Topic.Kind.OFFER, Messages.OFFER.encode(Examples.offer(asset, DAY)),
                Topic.Kind.REPORT,
                    Messages.REPORT.encode(
                        new Report(
                            asset, List.of(new SlotReport(DAY.slotStart(-60), 1, 0, 0, null)))))
            .forEach(
                (kind, payload) ->
                    unconfirmed.put(
                        Receipt.of(payload),
                        () -> gateways.send(pool.topic(asset, kind), payload)));
      }
      List<Runnable> sends = List.copyOf(unconfirmed.values());
      sends.subList(0, GATEWAYS).forEach(Runnable::run);
      kill(victim);
      if (!victim.equals("broker")) {
        sends.subList(GATEWAYS, sends.size()).forEach(Runnable::run);
      }
      revive(victim);
      eventually(
          () -> {
            if (victim.equals("broker")) {
              gateways.drain().forEach(heard -> unconfirmed.remove(heard.as(Messages.RECEIPT)));
              unconfirmed.values().forEach(Runnable::run);
              Thread.sleep(1500);
            }
            return cluster.count("select count(*) from offer" + where) == GATEWAYS
                && cluster.count("select count(*) from slot_report" + where) == GATEWAYS;
          });

      // Both replicas see the gate pass at once, and the kill comes as soon as there is a plan.
      eventually(() -> pool.follow(DAY, 40, 52, -GATEWAYS).status() == 200);
      for (ServiceProcess replica : cluster.replicas) {
        replica.awaitReady();
      }
      cluster.setClock(DAY.slotStart(-24));
      await()
          .atMost(Duration.ofSeconds(90))
          .pollInterval(Duration.ofMillis(10))
          .until(() -> cluster.count("select count(*) from plan" + where) > 0);
      kill(victim);
      revive(victim);

      try (Peer late = cluster.peer(Topic.prefix(pool.id) + "+/setpoints")) {
        Map<String, Long> revisions = new HashMap<>();
        while (revisions.size() < GATEWAYS) {
          Setpoints setpoints = late.next().as(Messages.SETPOINTS);
          assertThat(setpoints.activations()).hasSize(1);
          revisions.put(setpoints.asset(), setpoints.revision());
        }
        assertThat(Set.copyOf(revisions.values())).hasSize(1);
      }
      assertThat(cluster.count("select count(*) from plan" + where)).isEqualTo(1);
      for (ServiceProcess replica : cluster.replicas) {
        replica.awaitReady();
      }
      cluster.setClock(Stack.NOON);
    }
  }

  /** The replica that takes the stop dies before it can store it, so the other one must. */
  @Test
  void withoutTheDatabaseAnOperatorLogsInAndStopsAndThatOutlastsTheReplica() throws Exception {
    try (TestPool pool = new TestPool(cluster)) {
      String password =
          cluster
              .api()
              .put("users/otto", new JsonBuilder().put("role", "operator"))
              .orFail()
              .text("secret");
      String viewer =
          cluster
              .api()
              .put("tokens/onlooker", new JsonBuilder().put("role", "viewer"))
              .orFail()
              .text("secret");
      pool.steer(DAY, "a");
      // Each replica copies the accounts every two seconds.
      Thread.sleep(3000);
      awaitFreshRoster();
      cluster.crashDatabase();
      try (Dashboard page = new Dashboard()) {
        URI replica = cluster.replicas.get(0).url();
        eventually(() -> !cluster.api().get("status").json().flag("database"));
        assertThat(new ApiClient(replica, viewer).post(pool.stopPath()).status()).isEqualTo(403);
        assertThat(new ApiClient(replica, "unknown").post(pool.stopPath()).status()).isIn(401, 503);
        assertThat(cluster.api().get("pools").status()).isEqualTo(503);

        page.browser.get(replica + "/#/" + pool.id + "/2026-01-22/day");
        page.logIn("otto", password);
        page.confirm("Emergency stop");

        assertThat(pool.awaitSetpoints("a", Setpoints::stopped).activations()).isEmpty();
        page.awaitText("This pool is stopped");
        kill("replica");
      } finally {
        cluster.startDatabase();
      }
      revive("replica");
      eventually(() -> cluster.api().get(pool.stopPath()).json().flag("stored"));
      assertThat(cluster.api().get("audit?limit=1&pool=" + pool.id).body())
          .contains("otto", "stop");
      cluster.replicas.get(1).awaitReady();
    }
  }

  @Test
  void withoutTheBrokerAStopSaysSoAndGoesOutLater() throws Exception {
    try (TestPool pool = new TestPool(cluster)) {
      pool.steer(DAY, "a");
      kill("broker");
      try {
        assertThat(cluster.api().post(pool.stopPath()).status()).isEqualTo(202);
      } finally {
        revive("broker");
      }
      pool.awaitSetpoints("a", Setpoints::stopped);
      for (ServiceProcess replica : cluster.replicas) {
        replica.awaitReady();
      }
    }
  }

  @Test
  void aMessageThatMosquittoRefusesHoldsUpNoOther() throws Exception {
    try (TestPool other = new TestPool(cluster);
        TestPool pool = new TestPool(cluster)) {
      String topic = cluster.queueRefusedMessage(other);
      pool.steer(DAY, "a");
      eventually(
          () -> cluster.count("select count(*) from outbox where refused_at is not null") == 1);
      assertThat(
              cluster.count(
                  "delete from outbox where key = '"
                      + topic
                      + "' and refused_at is not null returning 1"))
          .isOne();
    }
  }

  /** The first replica's copy of the pools is newer than this call once it has a later pool. */
  private static void awaitFreshRoster() throws Exception {
    try (TestPool later = new TestPool(cluster)) {
      eventually(
          () ->
              cluster
                  .api()
                  .get("status")
                  .json()
                  .list("pools", each -> each.text("id"))
                  .contains(later.id));
    }
  }

  private static void kill(String victim) throws Exception {
    switch (victim) {
      case "replica" -> cluster.replicas.remove(0).kill();
      case "database" -> cluster.crashDatabase();
      default -> cluster.mosquitto.kill();
    }
  }

  private static void revive(String victim) throws Exception {
    switch (victim) {
      case "replica" -> cluster.addReplica();
      case "database" -> cluster.startDatabase();
      default -> cluster.mosquitto.start();
    }
  }
}
