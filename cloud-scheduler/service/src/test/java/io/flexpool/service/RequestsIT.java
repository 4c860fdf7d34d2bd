package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.flexibility.Shift;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Several requests in a day, and changes to them while it runs. */
class RequestsIT {
  private static final LocalDay DAY = Examples.DAY;
  private static final List<String> HOMES =
      IntStream.range(0, 8).mapToObj(i -> "home-" + i).toList();

  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  RequestsIT() throws Exception {}

  @AfterEach
  void leave() {
    pool.close();
  }

  enum Form {
    ENVELOPES,
    SHIFTS,
    STORES
  }

  @ParameterizedTest
  @EnumSource
  void anEveningRequestIsAddedWhileTheMorningsRunsAndBothAreDelivered(Form form) throws Exception {
    offer(form);
    put("morning", follow(32, 40, -3)).orFail();
    SlotValues firmKw = pool.plan(DAY).orFail().values("firm_kw");
    stack.setClock(DAY.slotStart(34).plusSeconds(60));

    assertThat(put("evening", follow(72, 80, -3)).orFail().text("status")).isEqualTo("pending");
    awaitStatus("evening", "met");

    assertThat(status("morning")).isEqualTo("met");
    SlotValues firmNowKw = pool.get(DAY, "/plan").values("firm_kw");
    assertThat(IntStream.range(32, 40))
        .allMatch(t -> firmKw.get(t) < 0 && firmNowKw.get(t) <= firmKw.get(t));
    Map<String, Setpoints> told = new HashMap<>();
    for (JsonObject activation : pool.get(DAY, "/plan").list("activations", each -> each)) {
      Instant start = DAY.slotStart(activation.integer("start_slot"));
      String asset = activation.text("asset");
      told.put(asset, pool.awaitSetpoints(asset, each -> each.at(start).isPresent()));
    }
    stack.setClock(DAY.end());
    told.forEach(this::obey);
    eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 96 * told.size());
    List<Double> deliveredKw =
        pool.get(DAY, "/delivery").list("slots", slot -> slot.numberOr("delivered_kw", 0));
    assertThat(deliveredKw.subList(32, 40)).allMatch(kw -> kw <= -2.999);
    assertThat(deliveredKw.subList(72, 80)).allMatch(kw -> kw <= -2.999);
  }

  @Test
  void aPromiseOutranksALaterRequestWhichSaysThatItIsNotMet() throws Exception {
    offer(Form.ENVELOPES);
    put("first", follow(72, 76, -6)).orFail();
    pool.plan(DAY).orFail();
    stack.setClock(DAY.slotStart(10));

    put("urgent", follow(40, 44, -4).put("priority", 0)).orFail();
    awaitStatus("urgent", "not_met");

    assertThat(pool.get(DAY, "/requests/urgent").number("short_kwh")).isCloseTo(2, within(0.01));
    assertThat(status("first")).isEqualTo("met");
    assertThat(scheduledKw().subList(40, 44)).containsOnly(0.0);
    assertThat(scheduledKw().subList(72, 76)).allMatch(kw -> kw <= -5.999);
    eventually(
        () ->
            stack
                .api()
                .get("/q/metrics")
                .body()
                .contains("flexpool_pool_requests_not_met{pool=\"" + pool.id + "\"} 1.0"));
  }

  @Test
  void aChangeLetsTheRunningActivationEndAndAWithdrawalDoesNot() throws Exception {
    offer(Form.ENVELOPES);
    put("a", follow(32, 40, -2)).orFail();
    pool.plan(DAY).orFail();
    stack.setClock(DAY.slotStart(33).plusSeconds(60));

    put("a", follow(72, 76, -2)).orFail();
    awaitStatus("a", "met");
    assertThat(scheduledKw().subList(32, 40)).allMatch(kw -> kw <= -1.999);
    assertThat(scheduledKw().subList(72, 76)).allMatch(kw -> kw <= -1.999);

    assertThat(withdraw("a").orFail().text("status")).isEqualTo("withdrawn");
    eventually(() -> !pool.get(DAY, "").flag("request_pending"));
    assertThat(scheduledKw().subList(34, 96)).containsOnly(0.0);
    assertThat(pool.get(DAY, "/plan").values("committed_kw"))
        .isEqualTo(Examples.block(96, 32, 34, -2));
    assertThat(pool.get(DAY, "").number("at_risk_kwh")).isZero();
  }

  @Test
  void theStandingObjectiveTakesWhatAFirmRequestLeaves() throws Exception {
    SlotValues otherKw = Examples.block(24, 18, 19, 50);
    pool.configure(
        new JsonBuilder()
            .put("objective", new JsonBuilder().put("kind", "peak").put("other_load_kw", otherKw)));
    offer(Form.ENVELOPES);
    stack.setClock(DAY.slotStart(1));
    awaitStatus("main", "partly_met");
    double aloneKw = scheduledKw().get(73);

    put("grid", follow(40, 44, -3)).orFail();
    awaitStatus("grid", "met");

    assertThat(aloneKw).isEqualTo(-8);
    assertThat(scheduledKw().get(73)).isBetween(-5.0, -4.0);
    assertThat(withdraw("main").status()).isEqualTo(409);
  }

  @Test
  void aRequestThatLosesItsBuildingsIsNoLongerMet() throws Exception {
    offer(Form.ENVELOPES);
    put("all", follow(40, 44, -8)).orFail();
    pool.plan(DAY).orFail();
    assertThat(status("all")).isEqualTo("met");

    pool.gateways.send(
        pool.topic("home-0", Topic.Kind.STATUS),
        Messages.STATUS.encode(new Status("home-0", true, "offering", 0, true, 0, "")));

    awaitStatus("all", "not_met");
    assertThat(pool.get(DAY, "/requests/all").number("short_kwh")).isCloseTo(1, within(1e-6));
  }

  @Test
  void badRequestsAreRefusedByName() throws Exception {
    assertThat(put("a%20b", follow(1, 2, 1)).body()).contains("id must be");
    assertThat(put("a", follow(1, 2, 1).put("priority", 1001)).body())
        .contains("priority must be from 0 to 1000");
    assertThat(withdraw("nobody").status()).isEqualTo(404);
    for (int i = 1; i < Agenda.MAX_ITEMS; i++) {
      put("r" + i, follow(1, 2, 1)).orFail();
    }
    assertThat(put("more", follow(1, 2, 1)).body()).contains("a day holds 19 requests");
    put("r1", follow(1, 3, 1)).orFail();
  }

  private void obey(String asset, Setpoints setpoints) {
    pool.report(
        asset,
        IntStream.range(0, 96)
            .mapToObj(DAY::slotStart)
            .map(
                time -> {
                  double kw = setpoints.at(time).map(each -> each.offsetKwAt(time)).orElse(0.0);
                  return new SlotReport(time, 2 + kw, kw, 0, null);
                })
            .toArray(SlotReport[]::new));
  }

  private void offer(Form form) {
    for (String asset : HOMES) {
      Flexibility plain = Examples.offer(asset, DAY).flexibility();
      Flexibility whole =
          new Flexibility(
              asset,
              plain.baselineKw(),
              plain.envelopes(),
              form == Form.SHIFTS
                  ? List.of(new Shift(0, 0, 8, 16, 0.4, SlotValues.constant(96, -1)))
                  : List.of(),
              form == Form.STORES ? Examples.store(DAY, Examples.ANY_POWER, Lever.NONE) : null);
      pool.send(new Offer(DAY, Stack.NOON, 0.5, 8, form == Form.STORES ? 2 : 1, whole));
    }
    pool.awaitOffers(DAY, HOMES.size());
  }

  private static JsonBuilder follow(int from, int to, double kw) {
    return RequestJson.write(new Request.Follow(Examples.block(96, from, to, kw), 0, false));
  }

  private ApiClient.Answer put(String id, JsonBuilder request) throws Exception {
    return stack.api().put(pool.path(DAY, "/requests/" + id), request);
  }

  private ApiClient.Answer withdraw(String id) throws Exception {
    return stack.api().send("DELETE", pool.path(DAY, "/requests/" + id), "");
  }

  private String status(String id) throws Exception {
    return pool.get(DAY, "/requests/" + id).text("status");
  }

  private void awaitStatus(String id, String status) {
    await()
        .atMost(Duration.ofSeconds(30))
        .ignoreExceptions()
        .untilAsserted(() -> assertThat(status(id)).isEqualTo(status));
  }

  private List<Double> scheduledKw() throws Exception {
    return pool.get(DAY, "/delivery").list("slots", slot -> slot.number("scheduled_kw"));
  }
}
