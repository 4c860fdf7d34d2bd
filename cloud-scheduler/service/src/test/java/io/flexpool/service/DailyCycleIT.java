package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Activation;
import io.flexpool.message.Equipment;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Peer;
import io.flexpool.time.LocalDay;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DailyCycleIT {
  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  DailyCycleIT() throws Exception {}

  @AfterEach
  void leave() {
    pool.close();
  }

  @Test
  void aDayGoesFromForecastToDelivery() throws Exception {
    stack
        .api()
        .put(pool.path(DAY, "/forecast"), Messages.writeWeather(Examples.forecast(DAY).weather()))
        .orFail();
    try (Peer gateway = stack.peer(Topic.forecast(pool.id))) {
      assertThat(gateway.next().as(Messages.FORECAST).gate()).isEqualTo("2026-01-21T17:00:00Z");
    }
    pool.offer(DAY, "a", "b");
    pool.awaitOffers(DAY, 2);
    pool.request(DAY, new Request.Peak(Examples.block(96, 72, 74, 10), 5)).orFail();
    assertThat(stack.api().get(pool.path(DAY, "/plan")).status()).isEqualTo(404);

    stack.setClock(DAY.slotStart(-24));
    eventually(() -> pool.get(DAY, "").has("plan_revision"));
    assertThat(pool.get(DAY, "/plan").text("trigger")).isEqualTo("gate");
    assertThat(pool.get(DAY, "/plan").values("committed_kw"))
        .isEqualTo(Examples.block(96, 72, 74, -2));
    Activation activation =
        pool.awaitSetpoints("a", any -> true).at(DAY.slotStart(72)).orElseThrow();
    assertThat(activation.offsetKwAt(DAY.slotStart(73))).isEqualTo(-1);
    assertThat(activation.baselineKwAt(DAY.slotStart(73))).isEqualTo(2);

    stack.setClock(DAY.end());
    pool.report(
        "a",
        new SlotReport(DAY.slotStart(72), 1, -1, 0, null),
        new SlotReport(DAY.slotStart(73), 1.6, -0.4, 5, "comfort"));
    eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 2);
    pool.report("a", new SlotReport(DAY.slotStart(72), 0, -1, 0, null));
    pool.report("b", new SlotReport(DAY.slotStart(72), Double.NaN, -1, Double.NaN, null));
    eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 3);
    JsonObject delivery = pool.get(DAY, "/delivery");
    assertThat(delivery.number("committed_kwh")).isEqualTo(1);
    assertThat(delivery.number("delivered_kwh")).isCloseTo(0.35, within(1e-9));
    assertThat(delivery.number("unreported_kwh")).isEqualTo(0.5);
    assertThat(delivery.number("minutes_outside_comfort")).isEqualTo(5);
    assertThat(delivery.number("comfort_violation_percent"))
        .isCloseTo(100 * 5 / 30.0, within(1e-9));
    assertThat(delivery.number("peak_reduction_kw")).isCloseTo(0.4, within(1e-9));
    assertThat(stack.api().get(pool.path(DAY, "/buildings.csv")).body())
        .contains("a,,0.5000,0.3500,0.0000,comfort", "b,,0.5000,,0.5000,");
    assertThat(stack.api().get(pool.path(DAY, "/buildings/a/reports.csv")).body())
        .contains("2026-01-22T17:15:00Z,2.0000,-1.0000,-0.4000,1.6000,5.0000,comfort");
    assertThat(stack.api().get(pool.path(DAY, "/delivery.csv")).body())
        .contains("2026-01-22T17:00:00Z,-2.0000,-2.0000,-1.0000,-1.0000,1.0000,-1.0000");
    assertThat(pool.get(DAY, "").integer("plan_revision")).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"2026-03-29, 92", "2026-10-25, 100"})
  void daysWithAClockChangeHaveTheirOwnLength(String date, int slots) throws Exception {
    LocalDay day = Examples.day(date);
    stack.setClock(day.slotStart(-48));
    pool.offer(day, "a");
    pool.awaitOffers(day, 1);
    assertThat(pool.request(day, new Request.SelfConsumption(SlotValues.constant(96, 1))).body())
        .contains("production_kw has 96 entries but needs " + slots);
    pool.follow(day, slots - 1, slots, 1).orFail();
    pool.plan(day).orFail();
    assertThat(pool.awaitSetpoints("a", any -> true).activations().get(0).end())
        .isEqualTo(day.end());
  }

  @Test
  void anUnmetRequestListsItsShortfallsAndLeavesTheLastPlanInForce() throws Exception {
    pool.offer(DAY, "a");
    pool.awaitOffers(DAY, 1);
    pool.follow(DAY, 10, 11, -1).orFail();
    pool.plan(DAY).orFail();
    pool.follow(DAY, 10, 11, -4).orFail();

    ApiClient.Answer answer = pool.plan(DAY);

    assertThat(answer.status()).isEqualTo(422);
    assertThat(
            answer
                .json()
                .list("shortfalls", each -> each.integer("slot") + ": " + each.number("short_kw")))
        .containsExactly("10: 3.0");
    assertThat(pool.get(DAY, "/plan").integer("revision")).isEqualTo(1);
  }

  @Test
  void aNewPlanReleasesAssetsButCannotReplaceOneUnderWay() throws Exception {
    pool.offer(DAY, "a");
    pool.awaitOffers(DAY, 1);
    pool.follow(DAY, 40, 44, -1).orFail();
    pool.plan(DAY).orFail();
    long first = pool.awaitSetpoints("a", any -> true).revision();

    stack.setClock(DAY.slotStart(41));
    assertThat(pool.plan(DAY).status()).isEqualTo(409);

    stack.setClock(Stack.NOON);
    pool.follow(DAY, 0, 0, 0).orFail();
    pool.plan(DAY).orFail();
    assertThat(pool.awaitSetpoints("a", next -> next.revision() > first).activations()).isEmpty();
  }

  @Test
  void aLateActivationBindsTheNextDayAndStaysInItsSetpoints() throws Exception {
    LocalDay next = DAY.plusDays(1);
    pool.offer(DAY, "a");
    pool.offer(next, "a");
    pool.awaitOffers(next, 1);
    pool.follow(DAY, 92, 96, -1).orFail();
    pool.plan(DAY).orFail();

    pool.follow(next, 7, 9, -1).orFail();
    assertThat(pool.plan(next).status()).as("within the 8 slots of recovery").isEqualTo(422);
    pool.follow(next, 8, 10, -1).orFail();
    pool.plan(next).orFail();

    assertThat(pool.awaitSetpoints("a", both -> both.activations().size() == 2).activations())
        .extracting(Activation::end)
        .containsExactly(DAY.end(), next.slotStart(10));
  }

  @Test
  void aDayThatHasBegunIsPlannedFromNowOn() throws Exception {
    pool.offer(DAY, "a");
    pool.awaitOffers(DAY, 1);
    stack.setClock(DAY.slotStart(50));
    pool.request(
            DAY, new Request.Peak(SlotValues.generate(96, t -> t == 30 ? 20 : t == 70 ? 10 : 0), 5))
        .orFail();
    eventually(
        () -> pool.get(DAY, "/plan").values("committed_kw").equals(Examples.block(96, 70, 71, -1)));
  }

  @Test
  void theLatestOfferCountsInWhateverOrderOffersArrive() throws Exception {
    Flexibility flexibility = Examples.offer("a", DAY).flexibility();
    pool.send(new Offer(DAY, Stack.NOON, 0.9, 0, flexibility));
    pool.send(new Offer(DAY, Stack.NOON.minusSeconds(1), 0.1, 0, flexibility));
    pool.offer(DAY, "b");
    pool.awaitOffers(DAY, 2);
    assertThat(stack.api().get(pool.path(DAY, "/offers")).body())
        .contains("\"risk\":0.9")
        .doesNotContain("\"risk\":0.1");
  }

  @Test
  void badMessagesAreCountedByCauseAndStopNoOther() throws Exception {
    String good = Messages.OFFER.write(Examples.offer("a", DAY)).toString();
    String topic = pool.topic("a", Topic.Kind.OFFER);
    Map<String, String> bad =
        Map.of(
            "malformed", "\u0000{",
            "too_large", good + " ".repeat(300_000),
            "not_finite", good.replace("1.5,", "NaN,"),
            "wrong_length", good.replace("[2.0,", "["),
            "wrong_asset", good.replace("\"a\"", "\"b\""),
            "wrong_time", good.replace("Europe/Zurich", "Asia/Tokyo"),
            "unsupported_version", good.replace("\"version\":1", "\"version\":9"));
    bad.values().forEach(payload -> pool.gateways.send(topic, payload.getBytes(UTF_8)));
    pool.gateways.send("flexpool/v1/nobody/a/offer", good.getBytes(UTF_8));
    pool.offer(DAY, "c");

    pool.awaitOffers(DAY, 1);
    List<String> counters =
        Stream.concat(bad.keySet().stream(), Stream.of("unknown_pool"))
            .map(cause -> "flexpool_input_refused_total{cause=\"" + cause + "\",source=\"mqtt\"}")
            .toList();
    await()
        .untilAsserted(() -> assertThat(stack.api().get("/q/metrics").body()).contains(counters));
    assertThat(stack.api().get("refusals").body())
        .contains("envelopes[0]: up_kw[0] must be a finite number");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          PUT  | pools/POOL                         | {"zone":"Mars"} | 400 | zone must be
          PUT  | pools/POOL                         | {"zone":"UTC"}  | 409 | zone cannot change
          PUT  | pools/a%20b                        | {"zone":"UTC"}  | 400 | pool must be
          PUT  | pools/POOL/days/2026-01-22/request | ''              | 400 | expected a JSON object
          PUT  | pools/POOL/days/2026-01-22/request | {"kind":"x"}    | 400 | kind must be one of
          PUT  | pools/POOL/days/2026-01-22/forecast| {"start":"2026-01-22T00:00Z","outdoor_c":[1],"ghi_w_m2":[0]} | 400 | has no value for 00:00 to 01:00
          POST | pools/POOL/days/2026-01-22/plan    | ''              | 409 | no request
          POST | pools/POOL/days/2026-01-01/plan    | ''              | 400 | is over
          GET  | pools/POOL/days/tomorrow           | ''              | 400 | day must be a date
          GET  | pools/nobody/days/2026-01-22       | ''              | 404 | no pool 'nobody'
          """)
  void badCallsAreAnsweredWithTheirCause(
      String method, String path, String body, int status, String detail) throws Exception {
    ApiClient.Answer answer = stack.api().send(method, path.replace("POOL", pool.id), body);
    assertThat(answer.status()).isEqualTo(status);
    assertThat(answer.json().text("detail")).contains(detail);
  }

  @Test
  void aGatewayThatMissedItsSetpointsGetsThemAgain() throws Exception {
    pool.offer(DAY, "a");
    pool.awaitOffers(DAY, 1);
    pool.follow(DAY, 40, 44, -1).orFail();
    pool.plan(DAY).orFail();
    long revision = pool.awaitSetpoints("a", any -> true).revision();
    pool.gateways.retain(pool.topic("a", Topic.Kind.SETPOINTS), new byte[0]);

    try (Peer gateway = stack.peer(pool.topic("a", Topic.Kind.SETPOINTS))) {
      byte[] status = Messages.STATUS.encode(new Status("a", true, "offering", 0, false, 0, ""));
      List<Peer.Heard> heard = new ArrayList<>();
      eventually(
          () -> {
            gateway.send(pool.topic("a", Topic.Kind.STATUS), status);
            return heard.addAll(gateway.drain());
          });

      assertThat(heard.get(0).as(Messages.SETPOINTS).revision()).isEqualTo(revision);
    }
  }

  @Test
  void aGatewayThatVanishesKeepsItsLastPhase() throws Exception {
    String topic = pool.topic("a", Topic.Kind.STATUS);
    pool.gateways.send(
        topic,
        Messages.STATUS.encode(
            new Status(
                "a",
                true,
                "offering",
                3,
                false,
                0,
                "",
                "no_power",
                new Equipment("1.2", "=idm", "sg_ready/none"))));
    pool.gateways.send(topic, Messages.STATUS.encode(Status.offline("a")));
    eventually(
        () ->
            stack
                .api()
                .get("pools/" + pool.id + "/gateways")
                .body()
                .contains("\"online\":false,\"phase\":\"offering\",\"revision\":3"));
    assertThat(stack.api().get("pools/" + pool.id + "/gateways/a").body())
        .contains(
            "\"health\":\"no_power\",\"agent_version\":\"1.2\",\"profile\":\"=idm\",\"drive\":\"sg_ready/none\"");
    assertThat(stack.api().get("pools/" + pool.id + "/gateways.csv").body()).contains("'=idm");
    assertThat(stack.api().get("/q/openapi").body()).contains("/api/v1/pools/{pool}/gateways");
  }
}
