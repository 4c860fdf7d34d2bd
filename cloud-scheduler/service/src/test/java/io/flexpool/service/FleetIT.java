package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonObject;
import io.flexpool.message.Equipment;
import io.flexpool.message.Messages;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Peer;
import io.flexpool.time.LocalDay;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Gateways that join, fall silent and leave. */
class FleetIT {
  private final Stack stack = Stack.shared();
  private final ApiClient api = stack.api();
  private final TestPool pool = new TestPool(stack);
  private final String gateways = "pools/" + pool.id + "/gateways";

  FleetIT() throws Exception {}

  @AfterEach
  void leave() {
    pool.close();
  }

  @Test
  void aRevokedGatewayIsReleasedFromEveryDayBeforeItIsLockedOut() throws Exception {
    LocalDay later = DAY.plusDays(4);
    Broker login = login(pool.enrol("a", ""));
    plan(later, "a");
    pool.offer(later, "b");
    pool.awaitOffers(later, 2);

    try (Peer gateway = new Peer(login, pool.topic("a", Topic.Kind.SETPOINTS))) {
      Setpoints planned = gateway.next().as(Messages.SETPOINTS);
      assertThat(planned.activations()).hasSize(1);
      assertThat(api.send("DELETE", gateways + "/a", "").orFail().text("release"))
          .isEqualTo("pending");

      // Who subscribes while the plan is being published may get it twice.
      Setpoints release = TestPool.awaitSetpoints(gateway, each -> !each.equals(planned));
      assertThat(release.activations()).isEmpty();
      assertThat(release.stopped()).isTrue();
      assertThat(Isolation.canLogIn(login, "x")).isTrue();
      gateway.send(
          pool.topic("a", Topic.Kind.STATUS),
          Messages.STATUS.encode(
              new Status("a", true, "offering", release.revision(), false, 0, "")));
      eventually(() -> !Isolation.canLogIn(login, "x"));
    }
    assertThat(gateway("a").text("release")).isEqualTo("confirmed");
    assertThat(pool.get(later, "/plan").list("activations", each -> each.text("asset")))
        .containsExactly("b");
    assertThat(pool.get(later, "/flexibility").values("down_kw").get(0)).isEqualTo(-1);
    assertThat(pool.get(later, "/flexibility").values("baseline_kw").get(0)).isEqualTo(2);
  }

  @Test
  void aReleaseThatIsNotConfirmedIsShownUntilTheActivationIsOver() throws Exception {
    Broker login = login(pool.enrol("a", ""));
    plan(DAY, "a");
    pool.status("a", pool.awaitSetpoints("a", any -> true).revision());
    eventually(() -> gateway("a").whole("revision") > 0);
    api.send("DELETE", gateways + "/a", "").orFail();
    assertThat(pool.get(DAY, "").number("at_risk_kwh")).isEqualTo(1);

    stack.setClock(Stack.NOON.plusSeconds(600));
    eventually(() -> gateway("a").text("release").equals("unconfirmed"));
    assertThat(Isolation.canLogIn(login, "x")).isFalse();
    assertThat(gateway("a").instant("steered_until")).isEqualTo(DAY.slotStart(44));
    assertThat(assets("attention=true")).containsExactly("a");

    stack.setClock(DAY.slotStart(44));
    assertThat(assets("attention=true")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void newCredentialsCutTheOldConnectionAndCountOnceTheyAreUsed(boolean inOneStep)
      throws Exception {
    Broker old = login(pool.enrol("a", "Chalet"));
    try (MqttLink link =
        new MqttLink(
            old,
            new Session("old", false, List.of(pool.topic("a", Topic.Kind.SETPOINTS)), null),
            (topic, payload) -> {})) {
      link.start();
      Peer.awaitConnected(link);
      if (!inOneStep) {
        api.send("DELETE", gateways + "/a", "").orFail();
      }
      Broker fresh =
          login(
              inOneStep
                  ? api.post(gateways + "/a/credentials").orFail()
                  : pool.enrol("a", "Chalet"));

      eventually(link::isRefused);
      assertThat(link.isConnected()).isFalse();
      assertThat(Isolation.canLogIn(fresh, "x")).isTrue();
    }
    pool.offer(DAY, "a");
    pool.awaitOffers(DAY, 1);
    assertThat(pool.get(DAY, "/flexibility").values("down_kw").get(0)).isZero();

    pool.status("a", 0);
    eventually(() -> pool.get(DAY, "/flexibility").values("down_kw").get(0) == -1);
    assertThat(pool.awaitSetpoints("a", any -> true).stopped()).isFalse();
    assertThat(gateway("a").text("name")).isEqualTo("Chalet");
  }

  @Test
  void aGatewayThatFallsSilentIsGoneUntilItReportsAgain() throws Exception {
    LocalDay later = DAY.plusDays(3);
    pool.status("a", 0);
    pool.status("b", 0);
    eventually(() -> assets("attention=true").isEmpty() && assets("").size() == 2);
    plan(later, "a");

    stack.setClock(Stack.NOON.plus(Duration.ofMinutes(34)));
    pool.report("b", new SlotReport(Stack.NOON, 2, 0, 0, null));
    eventually(() -> pool.get(DAY.plusDays(-1), "/delivery").integer("reports") == 1);
    assertThat(gateway("a").flag("online")).isTrue();
    stack.setClock(Stack.NOON.plus(Duration.ofMinutes(35)));

    eventually(() -> pool.get(later, "").number("at_risk_kwh") == 1);
    assertThat(assets("attention=true")).containsExactly("a");
    assertThat(gateway("a").flag("silent")).isTrue();
    pool.report("a", new SlotReport(Stack.NOON, 2, 0, 0, null));
    eventually(() -> gateway("a").flag("online"));
  }

  @Test
  void aListIsEnrolledWholeOrNotAtAll() throws Exception {
    JsonObject made = enrol("Pilot street\n\nName;ID\n\"Müller; top floor\";h10\n;h9\n").orFail();

    assertThat(made.list("items", each -> each.text("asset"))).containsExactly("h10", "h9");
    try (ZipInputStream zip =
        new ZipInputStream(
            new ByteArrayInputStream(Base64.getDecoder().decode(made.text("zip"))))) {
      assertThat(zip.getNextEntry().getName()).isEqualTo("h10/agent.toml");
      assertThat(new String(zip.readAllBytes(), UTF_8))
          .isEqualTo(made.list("items", each -> each.text("config")).get(0));
    }
    assertThat(gateway("h10").text("name")).isEqualTo("Müller; top floor");
    assertThat(enrol("asset\nnew\nh9\n").body()).contains("h9 is enrolled");
    assertThat(enrol("asset\nnew\nnew\n").body()).contains("new twice");
    assertThat(enrol("asset,name\nnew,\na b,c\n").body()).contains("line 3: asset must be");
    assertThat(enrol("h1,Chalet\nh2,Villa\n").body()).contains("needs a header");
    assertThat(enrol("asset\n" + "x\n".repeat(1001)).body()).contains("at most 1000");
    assertThat(assets("")).containsExactly("h9", "h10");
  }

  @Test
  void theFleetIsSearchedAndSorted() throws Exception {
    for (String row : List.of("a ok 1.10.0", "b no_power 1.9.2", "c ok 1.9.10")) {
      String[] cells = row.split(" ", -1);
      pool.gateways.send(
          pool.topic(cells[0], Topic.Kind.STATUS),
          Messages.STATUS.encode(
              new Status(
                  cells[0],
                  true,
                  "offering",
                  0,
                  false,
                  0,
                  "",
                  cells[1],
                  new Equipment(cells[2], "idm", "sg_ready/none"))));
    }
    pool.enrol("d", "100% 'ours'");
    eventually(() -> assets("").size() == 4);

    assertThat(assets("sort=health")).containsExactly("d", "b", "a", "c");
    assertThat(assets("sort=version")).containsExactly("d", "b", "c", "a");
    assertThat(assets("search=NO_POWER")).containsExactly("b");
    assertThat(assets("search=%25+'")).containsExactly("d");
    assertThat(api.get(gateways + "?sort=size").body()).contains("sort must be one of");
  }

  @Test
  void aPoolIsDeletedOnlyOnceItsGatewaysHaveStopped() throws Exception {
    Broker login = login(pool.enrol("a", ""));
    pool.status("a", 0);
    plan(DAY, "a");
    assertThat(api.send("DELETE", "pools/" + pool.id, "").body()).contains("stop the pool first");
    api.post("pools/" + pool.id + "/stop").orFail();
    assertThat(api.send("DELETE", "pools/" + pool.id, "").body()).contains("yet to confirm");

    pool.status("a", pool.awaitSetpoints("a", Setpoints::stopped).revision());
    eventually(() -> api.send("DELETE", "pools/" + pool.id, "").status() == 204);

    assertThat(api.get("pools/" + pool.id).status()).isEqualTo(404);
    assertThat(Isolation.canLogIn(login, "x")).isFalse();
    eventually(
        () -> Set.of("audit", "refusal").containsAll(stack.tablesThatHold(pool.id + "[,/]")));
    try (Peer late = stack.peer(Topic.prefix(pool.id) + "#")) {
      pool.gateways.send(Topic.prefix(pool.id) + "last", new byte[1]);
      assertThat(late.next().topic()).as("nothing is retained").endsWith("last");
    }
  }

  private void plan(LocalDay day, String asset) throws Exception {
    pool.offer(day, asset);
    pool.awaitOffers(day, 1);
    pool.follow(day, 40, 44, -1).orFail();
    pool.plan(day).orFail();
  }

  private ApiClient.Answer enrol(String list) throws Exception {
    return api.send("POST", "pools/" + pool.id + "/enrolments", "text/csv", list.getBytes(UTF_8));
  }

  private JsonObject gateway(String asset) throws Exception {
    return api.get(gateways + "/" + asset).orFail();
  }

  private List<String> assets(String query) throws Exception {
    return api.get(gateways + "?" + query).orFail().list("items", each -> each.text("asset"));
  }

  private Broker login(JsonObject enrolment) {
    return new Broker(
        stack.broker().url(), enrolment.text("username"), enrolment.text("password"), null);
  }
}
