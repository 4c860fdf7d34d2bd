package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.LoadTopic;
import io.flexpool.message.Messages;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Peer;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Stations, their meters and feedback, on the running service. The homes a to d are behind north,
 * and e and f behind south.
 */
class StationsIT {
  private static final List<String> NORTH = List.of("a", "b", "c", "d");
  private static final List<String> HOMES = List.of("a", "b", "c", "d", "e", "f");
  private static final Instant FIRST = DAY.plusDays(-15).start();

  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  StationsIT() throws Exception {}

  @BeforeEach
  void enrol() throws Exception {
    pool.station("north", 30);
    pool.station("south", 30);
    stack
        .api()
        .send(
            "POST",
            path("/enrolments"),
            "text/csv",
            HOMES.stream()
                .map(asset -> asset + "," + (NORTH.contains(asset) ? "north" : "south"))
                .collect(Collectors.joining("\n", "asset,station\n", "\n"))
                .getBytes(UTF_8))
        .orFail();
  }

  @AfterEach
  void leave() throws Exception {
    stack.api().post(pool.stopPath());
    stack.api().send("DELETE", path("?immediately=true"), "");
    pool.close();
  }

  @Test
  void thePlanFollowsALimitItsLoadAndItsHomesWithoutAnyRequest() throws Exception {
    upload("/stations/north/load", 20, 12);
    pool.offerStores(DAY, HOMES);
    stack.setClock(DAY.slotStart(-24));
    eventually(() -> lowered(73).size() > 0);
    assertThat(lowered(73)).isSubsetOf(NORTH);
    eventually(
        () ->
            load("north").values("forecast_kw").get(73) + load("north").values("booked_kw").get(73)
                < 30);

    pool.station("north", 60);
    eventually(() -> lowered(73).isEmpty());
    assertThat(pool.get(DAY, "").text("planned_because")).contains("a station's limit");

    pool.station("north", 30);
    for (String asset : HOMES) {
      patch(asset, NORTH.contains(asset) ? "null" : "\"north\"").orFail();
    }
    eventually(() -> lowered(73).equals(Set.of("e", "f")));

    assertThat(stack.api().send("DELETE", path("/stations/north"), "").status()).isEqualTo(204);
    eventually(() -> lowered(73).isEmpty());
    assertThat(stack.api().get(path("/gateways/e")).json().has("station")).isFalse();
    assertThat(stack.api().get(pool.path(DAY, "/load?station=north")).status()).isEqualTo(404);
  }

  @Test
  void aStationMustExistWhereverItIsNamed() throws Exception {
    assertThat(patch("a", "\"west\"").body()).contains("no station");
    assertThat(
            stack
                .api()
                .send("POST", path("/gateways"), "{\"asset\":\"x\",\"station\":\"west\"}")
                .status())
        .isEqualTo(400);
    assertThat(stack.api().get(path("/gateways/x")).status()).isEqualTo(404);
    assertThat(request("west", -1).body()).contains("no station");
    assertThat(post(stack.api(), "/stations/west/load", Stack.NOON, 1).status()).isEqualTo(404);
    assertThat(
            stack.api().put(path("/stations/west"), new JsonBuilder().put("limit_kw", -1)).body())
        .contains("limit_kw");
    assertThat(
            stack
                .api()
                .send("PATCH", path("/gateways/a"), "{\"name\":\"Ada\",\"colour\":1}")
                .orFail()
                .text("station"))
        .isEqualTo("north");
  }

  @Test
  void aRequestToAStationIsServedJudgedAndMeasuredThere() throws Exception {
    pool.offerStores(DAY, HOMES);
    request("south", -6).orFail();
    pool.plan(DAY);
    assertThat(pool.get(DAY, "/requests/r").text("status"))
        .as("two homes have 4 kW")
        .isEqualTo("not_met");

    request("south", -3).orFail();
    pool.plan(DAY).orFail();
    assertThat(pool.get(DAY, "/requests/r").text("status")).isEqualTo("met");
    assertThat(lowered(41)).containsExactly("e", "f");
    assertThat(stack.api().send("DELETE", path("/stations/south"), "").status()).isEqualTo(409);

    stack.setClock(DAY.end().plusSeconds(3600));
    patch("e", "\"north\"").orFail();
    for (String asset : HOMES) {
      pool.report(
          asset,
          IntStream.range(40, 44)
              .mapToObj(
                  t ->
                      new SlotReport(
                          DAY.slotStart(t), NORTH.contains(asset) ? 0 : 1.5, -1, 0, null))
              .toArray(SlotReport[]::new));
    }
    eventually(
        () ->
            statement().list("requests", each -> each.number("unmeasured_kwh")).equals(List.of(0.0))
                && pool.get(DAY, "/delivery").integer("reports") == 24);
    assertThat(statement().list("requests", each -> each.number("delivered_kwh")))
        .containsExactly(1.0);
  }

  @Test
  void aMetersLoginSendsItsOwnLoadAndCanDoNothingElse() throws Exception {
    JsonObject meter =
        stack.api().put(path("/meters/m"), new JsonBuilder().put("station", "north")).orFail();
    ApiClient byToken = new ApiClient(stack.url(), meter.text("password"));
    Broker login =
        new Broker(stack.broker().url(), meter.text("username"), meter.text("password"), null);

    post(byToken, "/stations/north/load", Stack.NOON.minusSeconds(60), 11).orFail();
    assertThat(
            Stream.of(
                    post(byToken, "/stations/south/load", Stack.NOON, 1),
                    post(byToken, "/load", Stack.NOON, 1),
                    byToken.get(path("/stations")),
                    byToken.post(pool.stopPath()),
                    byToken.send("DELETE", path("/stations/north/load"), ""))
                .map(ApiClient.Answer::status))
        .containsOnly(401);
    assertThat(stack.api().get(path("/meters")).body()).doesNotContain(meter.text("password"));

    try (Peer heard = stack.peer(Topic.prefix(pool.id) + "#")) {
      for (String topic :
          List.of(
              new LoadTopic(pool.id, "south").name(),
              Topic.feedback(pool.id),
              pool.topic("a", Topic.Kind.SETPOINTS))) {
        try (Peer sender = new Peer(login)) {
          sender.tryToSend(topic, TestPool.reading(Stack.NOON, 13).getBytes(UTF_8));
        }
      }
      try (Peer sender = new Peer(login)) {
        sender.send(
            new LoadTopic(pool.id, "north").name(), "{\"readings\":[{\"kw\":1}]}".getBytes(UTF_8));
        sender.send(
            new LoadTopic(pool.id, "north").name(),
            TestPool.reading(Stack.NOON, 12).getBytes(UTF_8));
      }
      eventually(() -> station("north").object("now").object("latest").number("kw") == 12);
      assertThat(heard.drain()).noneMatch(message -> message.payload().contains("\"kw\":13"));
    }
    eventually(() -> stack.api().get("refusals").body().contains(pool.id + "/stations/north/load"));

    stack.api().send("DELETE", path("/meters/m"), "");
    assertThat(post(byToken, "/stations/north/load", Stack.NOON, 1).status()).isEqualTo(401);
    eventually(() -> !Isolation.canLogIn(login, "x"));
  }

  @Test
  void feedbackGoesToAStationsHomesUntilItsLoadFallsAndNotToAStoppedPool() throws Exception {
    try (Peer homes = stack.peer(Topic.prefix(pool.id) + "+/feedback")) {
      assertThat(
              post(stack.api(), "/stations/north/load", Stack.NOON, 45)
                  .orFail()
                  .number("feedback_level"))
          .isEqualTo(1);
      assertThat(
              List.of(homes.next(), homes.next(), homes.next(), homes.next()).stream()
                  .map(message -> Topic.parse(message.topic()).asset()))
          .containsExactlyInAnyOrderElementsOf(NORTH);
      assertThat(station("north").object("now").number("level")).isEqualTo(1);

      Instant later = Stack.NOON.plusSeconds(900);
      stack.setClock(later);
      stack.api().post(pool.stopPath()).orFail();
      assertThat(
              post(stack.api(), "/stations/north/load", later, 45).orFail().has("feedback_level"))
          .isFalse();
      stack.api().send("DELETE", pool.stopPath(), "");
      post(stack.api(), "/stations/north/load", later.plusSeconds(1), 45).orFail();
      assertThat(homes.next().as(Messages.FEEDBACK).issuedAt()).isEqualTo(later);
      homes.drain();

      stack.setClock(later.plusSeconds(60));
      assertThat(
              post(stack.api(), "/stations/north/load", later.plusSeconds(60), 5)
                  .orFail()
                  .number("feedback_level"))
          .isZero();
    }
    assertThat(pool.get(DAY.plusDays(-1), "/load?station=north").values("feedback_level").get(48))
        .isEqualTo(1);
  }

  @Test
  void aMonthsPeakIsHeldOnlyWhereItIsThreatened() throws Exception {
    pool.configure(
        new JsonBuilder()
            .put(
                "objective",
                new JsonBuilder()
                    .put("kind", "peak")
                    .put("target_kw", 100)
                    .put("billing_period", "month")));
    upload("/load", 100, 30);
    pool.offerStores(DAY, HOMES);
    stack.setClock(DAY.slotStart(-24));
    eventually(() -> pool.get(DAY, "/request").number("target_kw") > 128);

    stack
        .api()
        .send(
            "POST",
            path("/load"),
            "text/csv",
            Examples.powerCsv(FIRST, SlotValues.of(160, 161, 160, 159)).getBytes(UTF_8))
        .orFail();
    stack.setClock(DAY.slotStart(1));
    // The month's peak, less a margin for the homes' 12 kW.
    double holdKw = 161 - 0.3 * Math.sqrt(12);
    eventually(
        () -> Math.abs(pool.get(DAY, "/load").object("now").number("hold_kw") - holdKw) < 0.01);

    try (Peer homes = stack.peer(Topic.feedback(pool.id))) {
      assertThat(post(stack.api(), "/load", DAY.slotStart(1), 140).orFail().has("feedback_level"))
          .isFalse();
      post(stack.api(), "/load", DAY.slotStart(1).plusSeconds(40), 170).orFail();
      assertThat(homes.next().as(Messages.FEEDBACK).level()).isGreaterThan(0.5);
    }
  }

  @Test
  void aStatementCreditsWhatFeedbackTook() throws Exception {
    pool.offerStores(DAY, HOMES);
    stack.setClock(DAY.end().plusSeconds(3600));
    pool.report(
        "a",
        new SlotReport(DAY.slotStart(70), 0, -2, 0, null, 0, null, 15),
        new SlotReport(DAY.slotStart(71), 1, -1, 0, null, 0, null, 5));
    pool.report("b", new SlotReport(DAY.slotStart(70), 0, 0, 0, null));
    stack
        .api()
        .put(
            path("/months/2026-01/payments/p"),
            new JsonBuilder().put("amount", 10).put("household_percent", 100))
        .orFail();

    eventually(
        () ->
            statement()
                .list("households", each -> each.object("balance").number("feedback_kwh"))
                .equals(List.of(0.75, 0.0)));
    assertThat(statement().list("households", each -> each.number("payment")))
        .containsExactly(10.0, 0.0);
  }

  @Test
  void anOperatorIsToldOfAStationOverItsLimitAndOfReadingsThatStop() throws Exception {
    for (int minute : List.of(15, 10, 5, 0)) {
      post(stack.api(), "/stations/north/load", Stack.NOON.minusSeconds(60L * minute), 45).orFail();
      post(stack.api(), "/stations/south/load", Stack.NOON.minusSeconds(60L * minute), 5).orFail();
    }
    eventually(() -> incidents("STATION_OVER_LIMIT") == 1);
    assertThat(station("south").object("now").flag("current")).isTrue();

    stack.setClock(Stack.NOON.plusSeconds(1800));
    assertThat(station("south").object("now").flag("stale")).isTrue();
    eventually(() -> incidents("LOAD_STALE") == 1);
  }

  @Test
  @Tag("slow")
  void anOperatorAddsAStationAndSeesItBeingHeld() throws Exception {
    Dashboard.requireAxe();
    upload("/stations/north/load", 20, 12);
    eventually(() -> station("north").flag("has_forecast"));
    post(stack.api(), "/stations/north/load", Stack.NOON, 45).orFail();
    try (Dashboard page = new Dashboard()) {
      page.browser.get(stack.url() + "/#/" + pool.id + "/2026-01-21/load");
      page.logIn("stella", stack.account("users/stella", "operator"));
      page.awaitText("over its limit", "feedback asks 100% of the homes to lower", "no readings");
      page.find("[name=id]").sendKeys("west");
      page.find("[name=name]").sendKeys("<b>West</b>");
      page.find("[name=limit_kw]").sendKeys("80");
      page.click("Add the station");
      page.awaitText("Added west", "<b>West</b>");
      page.check("stations");

      page.click("north");
      page.awaitText("4 homes", "The month's peak so far", "Asked to lower");
      page.check("station");
      page.confirm("Delete the station");
      page.awaitText("Add a station");
      assertThat(stack.api().get(path("/stations")).json().list("items", each -> each.text("id")))
          .containsExactly("west", "south");
    }
  }

  private long incidents(String alert) throws Exception {
    return stack.count(
        "select count(*) from incident where alert = '" + alert + "' and pool = '" + pool.id + "'");
  }

  private String path(String more) {
    return "pools/" + pool.id + more;
  }

  private JsonObject station(String id) throws Exception {
    return stack.api().get(path("/stations/" + id)).orFail();
  }

  private JsonObject load(String station) throws Exception {
    return pool.get(DAY, "/load?station=" + station);
  }

  private JsonObject statement() throws Exception {
    return stack.api().get(path("/statement?from=2026-01-01&to=2026-01-31")).orFail();
  }

  private ApiClient.Answer patch(String asset, String station) throws Exception {
    return stack.api().send("PATCH", path("/gateways/" + asset), "{\"station\":" + station + "}");
  }

  private ApiClient.Answer request(String station, double kw) throws Exception {
    return stack
        .api()
        .put(
            pool.path(DAY, "/requests/r"),
            new JsonBuilder()
                .put("kind", "follow")
                .put("request_kw", Examples.block(96, 40, 44, kw))
                .put("station", station));
  }

  private ApiClient.Answer post(ApiClient api, String load, Instant time, double kw)
      throws Exception {
    return api.send("POST", path(load), TestPool.reading(time, kw));
  }

  private Set<String> lowered(int slot) throws Exception {
    return new TreeSet<>(
        pool.get(DAY, "/plan").list("activations", each -> each).stream()
            .filter(
                each ->
                    each.values("offsets_kw").getOrMissing(slot - each.integer("start_slot")) < 0)
            .map(each -> each.text("asset"))
            .toList());
  }

  /** Two weeks until now, with more from 18:00 to 19:00. */
  private void upload(String load, double usualKw, double moreKw) throws Exception {
    Random random = new Random(1);
    SlotValues kw =
        SlotValues.generate(
            Slots.index(FIRST, Stack.NOON),
            t ->
                usualKw
                    + Math.rint(3 * random.nextGaussian()) / 10
                    + (t % 96 / 4 == 18 ? moreKw : 0));
    stack
        .api()
        .send("POST", path(load), "text/csv", Examples.powerCsv(FIRST, kw).getBytes(UTF_8))
        .orFail();
  }
}
