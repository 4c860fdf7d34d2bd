package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.message.SlotReport;
import io.flexpool.planner.diary.ControlGroup;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A pool of homes that offer their stores: the firm part, revisions, and the control group. */
class CoursesIT {
  private static final LocalDay DAY = Examples.DAY;
  private static final List<String> HOMES =
      IntStream.range(0, 12).mapToObj(i -> "home-" + i).toList();
  private static final Request EVENING =
      new Request.Peak(Examples.block(96, 68, 76, 40).map(kw -> 60 + kw), 92);

  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  CoursesIT() throws Exception {}

  @AfterEach
  void leave() {
    pool.close();
  }

  @Test
  void answersShowWhatIsPlannedAndWhatIsFirmAtThePoolsConfidence() throws Exception {
    Request deep = new Request.Peak(Examples.block(96, 68, 76, 100), 0);
    offer();
    JsonObject usual =
        stack
            .api()
            .send("POST", pool.path(DAY, "/what-if"), RequestJson.write(deep).toString())
            .orFail();
    pool.configure(new JsonBuilder().put("confidence", 0.99));
    pool.request(DAY, deep).orFail();
    JsonObject sure = pool.plan(DAY).orFail();

    assertThat(List.of(usual.number("confidence"), sure.number("confidence")))
        .containsExactly(0.9, 0.99);
    assertThat(sure.values("committed_kw").get(70)).isEqualTo(-24);
    assertThat(usual.values("firm_kw").get(70))
        .isBetween(-22.0, sure.values("firm_kw").get(70) - 1);
    assertThat(pool.get(DAY, "/delivery").number("firm_kwh"))
        .isEqualTo(sure.values("firm_kw").absoluteKwh());
    Activation course = pool.awaitSetpoints("home-0", any -> true).activations().get(0);
    assertThat(course.steersFullyAt(DAY.slotStart(70))).isTrue();
    assertThat(course.directionAt(DAY.slotStart(77))).isZero();
    assertThat(course.offsetKwAt(DAY.slotStart(77))).isPositive();

    ApiClient.Answer refusal =
        stack
            .api()
            .put(
                "pools/" + pool.id,
                new JsonBuilder().put("zone", "Europe/Zurich").put("confidence", 90));
    assertThat(refusal.status()).isEqualTo(400);
    assertThat(refusal.body()).contains("confidence must be from 0.5 to 0.999");
  }

  @Test
  void othersTakeOverFromHomesThatEndTheirCourses() throws Exception {
    offer();
    pool.request(DAY, EVENING).orFail();
    JsonObject plan = pool.plan(DAY).orFail();
    List<String> lost = plan.list("activations", each -> each.text("asset")).subList(0, 3);
    double firmKw = plan.values("firm_kw").get(75);

    stack.setClock(DAY.slotStart(69).plusSeconds(60));
    lost.forEach(
        asset -> pool.report(asset, new SlotReport(DAY.slotStart(68), 2, 0, 0, "comfort")));
    for (String asset : lost) {
      pool.awaitSetpoints(asset, setpoints -> setpoints.activations().isEmpty());
    }
    for (int slot = 70; slot < 74; slot++) {
      stack.setClock(DAY.slotStart(slot).plusSeconds(60));
      Thread.sleep(1500);
    }

    TestPool.eventually(
        () ->
            pool.get(DAY, "/delivery").list("slots", slot -> slot.number("scheduled_kw")).get(75)
                <= firmKw);
    assertThat(pool.get(DAY, "/plan").values("firm_kw")).isEqualTo(plan.values("firm_kw"));
  }

  @Test
  void aStopThatLiesAheadAfterTheClockWentBackEndsNoActivation() throws Exception {
    offer();
    pool.request(DAY, EVENING).orFail();
    String home = pool.plan(DAY).orFail().list("activations", each -> each.text("asset")).get(0);
    stack.setClock(DAY.plusDays(1).end());
    pool.report(home, new SlotReport(DAY.slotStart(72), 2, 0, 0, "comfort"));
    TestPool.eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 1);

    stack.setClock(Stack.NOON);
    Thread.sleep(3000);

    assertThat(stack.api().get("audit?pool=" + pool.id).body()).doesNotContain("repair");
  }

  @Test
  void theControlGroupIsLeftAloneAndShowsWhatTheOthersGave() throws Exception {
    pool.configure(new JsonBuilder().put("control_percent", 25));
    offer();
    pool.request(DAY, EVENING).orFail();
    List<String> steered = pool.plan(DAY).orFail().list("activations", each -> each.text("asset"));
    List<String> control =
        HOMES.stream().filter(asset -> ControlGroup.holds(asset, DAY.date(), 0.25)).toList();
    assertThat(control).isNotEmpty().doesNotContainAnyElementsOf(steered);

    stack.setClock(DAY.slotStart(72));
    HOMES.forEach(
        asset ->
            pool.report(
                asset,
                new SlotReport(
                    DAY.slotStart(70), control.contains(asset) ? 3 : 1, 0, 0, null, 0.25)));
    TestPool.eventually(() -> pool.get(DAY, "/delivery").integer("reports") == HOMES.size());

    JsonObject estimate = pool.get(DAY, "/control-group");
    assertThat(estimate.values("effect_kw").get(70))
        .isCloseTo(-2.0 * (HOMES.size() - control.size()), within(1e-9));
    assertThat(estimate.number("effect_kwh"))
        .isCloseTo(0.5 * (HOMES.size() - control.size()), within(1e-9));
    assertThat(
            pool.get(DAY, "/delivery")
                .list("slots", slot -> slot.numberOr("hot_water_kw", -1))
                .subList(70, 72))
        .containsExactly(3.0, -1.0);
  }

  @Test
  void aDayThatFellShortLowersTheNextPromise() throws Exception {
    Request deep = new Request.Peak(Examples.block(96, 68, 76, 100), 0);
    offer();
    pool.request(DAY, deep).orFail();
    double firmKwh = pool.plan(DAY).orFail().values("firm_kw").absoluteKwh();

    stack.setClock(DAY.plusDays(1).slotStart(4));
    SlotReport[] unmoved =
        IntStream.range(60, 84)
            .mapToObj(t -> new SlotReport(DAY.slotStart(t), 2, 0, 0, null))
            .toArray(SlotReport[]::new);
    HOMES.forEach(asset -> pool.report(asset, unmoved));
    TestPool.eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 24 * HOMES.size());
    LocalDay later = DAY.plusDays(2);
    offer(later);
    pool.request(later, deep).orFail();

    assertThat(pool.plan(later).orFail().values("firm_kw").absoluteKwh())
        .isBetween(0.3 * firmKwh, 0.9 * firmKwh);
  }

  private void offer() {
    offer(DAY);
  }

  private void offer(LocalDay day) {
    for (String asset : HOMES) {
      Offer offer =
          Examples.offer(asset, day, Examples.store(day, Examples.ANY_POWER, Lever.NONE), 2);
      pool.send(
          new Offer(
              day,
              Stack.NOON,
              offer.risk(),
              offer.recoverySlots(),
              2,
              offer.flexibility(),
              offer.detail()));
    }
    pool.awaitOffers(day, HOMES.size());
  }
}
