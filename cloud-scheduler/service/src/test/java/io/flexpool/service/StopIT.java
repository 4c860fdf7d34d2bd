package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Topic;
import io.flexpool.testing.Peer;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * The emergency stop, beside everything that could hold it up. ClusterIT takes its database away.
 */
class StopIT {
  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  StopIT() throws Exception {}

  @AfterEach
  void leave() throws Exception {
    pool.configure(new JsonBuilder());
    stack.weather.server.behaviour = FaultyServer.Behaviour.WORKS;
    stack.prices.server.behaviour = FaultyServer.Behaviour.WORKS;
    stack.api().send("DELETE", pool.stopPath(), "").orFail();
    pool.close();
  }

  @Test
  void neitherAPlanNorTheStopWaitsForServersThatHang() throws Exception {
    // Past any rate limit that another test has run into.
    stack.setClock(Stack.NOON.plusSeconds(3600));
    stack.weather.server.behaviour = FaultyServer.Behaviour.HANGS;
    stack.prices.server.behaviour = FaultyServer.Behaviour.HANGS;
    pool.configure(
        new JsonBuilder()
            .put("open_meteo", true)
            .put("latitude", 46.5)
            .put("longitude", 6.6)
            .put("price_source", "energy_charts")
            .put("bidding_zone", "AT"));
    eventually(() -> stack.weather.server.isHolding() && stack.prices.server.isHolding());

    pool.steer(DAY, "a");
    stack.api().post(pool.stopPath()).orFail();
    assertThat(pool.awaitSetpoints("a", Setpoints::stopped).activations()).isEmpty();

    assertThat(
            stack.count(
                "select (select count(failure) from forecast where pool = '%s') + count(failure) from price where pool = '%<s'"
                    .formatted(pool.id)))
        .as("downloads that have given up")
        .isZero();
  }

  /** A plan holds the pool's lock while it is stored, and the publisher holds the outbox's. */
  @Test
  void itWaitsForNoLockAndIsStoredAfterwards() throws Exception {
    pool.steer(DAY, "a");
    try (Connection holder = stack.database();
        Statement sql = holder.createStatement()) {
      sql.execute(
          "select pg_advisory_lock(hashtext('pool "
              + pool.id
              + "')), pg_advisory_lock(hashtext('outbox'))");

      assertThat(stack.api().post(pool.stopPath()).status()).isEqualTo(200);

      assertThat(pool.awaitSetpoints("a", any -> true).stopped()).isTrue();
      assertThat(stop().flag("stopped")).isTrue();
      assertThat(stop().flag("stored")).isFalse();
    }
    eventually(() -> stop().flag("stored"));
    assertThat(pool.plan(DAY).status()).isEqualTo(409);
  }

  @Test
  void aMessageThatTheBrokerRefusesIsSetAsideAndRaisesAnAlert() throws Exception {
    try (TestPool other = new TestPool(stack)) {
      String topic = stack.queueRefusedMessage(other);

      pool.steer(DAY, "a");
      stack.api().post(pool.stopPath()).orFail();

      pool.awaitSetpoints("a", Setpoints::stopped);
      eventually(
          () ->
              stack.api().get("alerts?limit=1000").json().list("items", each -> each).stream()
                  .anyMatch(
                      each ->
                          each.text("alert").equals("message_refused")
                              && each.toBuilder().toString().contains(topic)));
      assertThat(
              stack.count(
                  "delete from outbox where key = '" + topic + "' and not sent returning 1"))
          .isOne();
    }
  }

  @Test
  void itCountsAsDoneOnlyForTheGatewaysThatConfirmIt() throws Exception {
    pool.enrol("never-installed", "");
    pool.steer(DAY, "a", "b");

    stack.api().post(pool.stopPath()).orFail();
    long revision = pool.awaitSetpoints("a", Setpoints::stopped).revision();
    eventually(() -> unconfirmed().equals(List.of("a", "b")));
    pool.status("a", revision);
    eventually(() -> unconfirmed().equals(List.of("b")));
    assertThat(stop().integer("confirmed")).isOne();

    // A second press takes no confirmation back, but a new stop asks for new ones.
    stack.api().post(pool.stopPath()).orFail();
    assertThat(unconfirmed()).containsExactly("b");
    stack.api().send("DELETE", pool.stopPath(), "").orFail();
    stack.api().post(pool.stopPath()).orFail();
    assertThat(unconfirmed()).containsExactly("a", "b");
  }

  @Test
  void stopsAndResumptionsInQuickSuccessionEndWithTheLast() throws Exception {
    pool.steer(DAY, "a");
    try (Peer gateway = stack.peer(pool.topic("a", Topic.Kind.SETPOINTS))) {
      for (int i = 0; i < 5; i++) {
        stack.api().post(pool.stopPath()).orFail();
        stack.api().send("DELETE", pool.stopPath(), "").orFail();
      }
      long last =
          stack.count(
              "select revision from outbox where key = '"
                  + pool.topic("a", Topic.Kind.SETPOINTS)
                  + "'");
      Setpoints held = TestPool.awaitSetpoints(gateway, each -> each.revision() >= last);
      assertThat(held.stopped()).isFalse();
      assertThat(held.activations()).hasSize(1);
      assertThat(pool.awaitSetpoints("a", any -> true).stopped()).as("what is retained").isFalse();
    }
  }

  @Test
  void aGatewayThatIsEnrolledDuringAStopIsToldOfIt() throws Exception {
    stack.api().post(pool.stopPath()).orFail();
    pool.enrol("late", "");
    pool.status("late", 0);
    assertThat(pool.awaitSetpoints("late", any -> true).stopped()).isTrue();
  }

  @Test
  void thePageKeepsItsStopWhenCallsFailAndNamesWhoHasNotConfirmed() throws Exception {
    Dashboard.requireAxe();
    pool.enrol("b", "Chalet");
    pool.steer(DAY, "a", "b");
    try (Dashboard page = new Dashboard()) {
      page.browser.executeCdpCommand("Network.enable", Map.of());
      page.browser.executeCdpCommand(
          "Network.setBlockedURLs", Map.of("urls", List.of("*/days/*", "*/pools?limit*")));
      page.browser.get(stack.url() + "/#/" + pool.id + "/2026-01-22/day");
      page.logIn("stella", stack.account("users/stella", "operator"));
      page.awaitText("This page could not be loaded", "Gateways", "Statement");

      page.confirm("Emergency stop");
      long revision = pool.awaitSetpoints("a", Setpoints::stopped).revision();
      pool.status("a", revision);
      page.awaitText("Confirmed by 1 of 2 gateways", "Chalet (b)");
      assertThat(page.find("main").getText()).doesNotContain("buildings are released");
      page.check("stopped");

      pool.status("b", revision);
      page.awaitText("Its buildings are released");
    }
  }

  private JsonObject stop() throws Exception {
    return stack.api().get(pool.stopPath()).orFail();
  }

  private List<String> unconfirmed() throws Exception {
    return stop().object("unconfirmed").list("items", gateway -> gateway.text("asset")).stream()
        .sorted()
        .toList();
  }
}
