package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the gateways hold follows the pool's inputs, without anybody asking for a plan. */
class FollowingIT {
  private static final LocalDay DAY = Examples.DAY;
  private static final List<String> HOMES = List.of("a", "b", "c");
  private static final JsonBuilder COST = new JsonBuilder().put("kind", "cost");

  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  FollowingIT() throws Exception {}

  @AfterEach
  void leave() throws Exception {
    pool.configure(new JsonBuilder());
    pool.close();
  }

  @Test
  void tomorrowsPlanComesBackAfterAStop() throws Exception {
    planForCost();
    SlotValues before = pool.get(DAY, "/plan").values("committed_kw");

    stack.api().post("pools/" + pool.id + "/stop").orFail();
    assertThat(pool.get(DAY, "/requests/main").text("status")).isEqualTo("not_met");
    assertThat(pool.get(DAY, "").has("expected_saving")).isFalse();
    stack.api().send("DELETE", "pools/" + pool.id + "/stop", "").orFail();

    for (String home : HOMES) {
      pool.awaitSetpoints(home, held -> !held.stopped() && lowersAt(held, 70));
    }
    assertThat(pool.get(DAY, "/plan").values("committed_kw")).isEqualTo(before);
    assertThat(pool.get(DAY, "/requests/main").text("status")).isEqualTo("met");
    assertThat(pool.get(DAY, "").text("planned_because")).isEqualTo("the emergency stop had ended");
  }

  @Test
  void aRequestThatIsWithdrawnBeforeTheGateLeavesTheSetpoints() throws Exception {
    pool.offerStores(DAY, HOMES);
    pool.follow(DAY, 68, 76, -4).orFail();
    pool.plan(DAY).orFail();
    pool.awaitSetpoints("a", held -> lowersAt(held, 70));

    stack.api().send("DELETE", pool.path(DAY, "/requests/main"), "").orFail();

    for (String home : HOMES) {
      pool.awaitSetpoints(home, held -> held.activations().isEmpty());
    }
  }

  @Test
  void correctedPricesMoveThePlan() throws Exception {
    planForCost();

    pool.uploadPrices(DAY, dearFrom(30));

    pool.awaitSetpoints("a", held -> lowersAt(held, 32));
    assertThat(pool.get(DAY, "/plan").values("committed_kw").window(68, 8).stream())
        .allMatch(kw -> kw > -0.5);
    assertThat(pool.get(DAY, "").text("planned_because")).isEqualTo("its prices had changed");
  }

  @Test
  void aChangedObjectiveMovesThePlanAndARemovedOneEndsIt() throws Exception {
    planForCost();

    pool.configure(
        new JsonBuilder()
            .put(
                "objective",
                new JsonBuilder()
                    .put("kind", "peak")
                    .put("target_kw", 13)
                    .put("other_load_kw", Examples.block(24, 8, 9, 10))));
    eventually(() -> pool.get(DAY, "/plan").values("committed_kw").get(33) < -2);
    assertThat(pool.get(DAY, "").text("planned_because"))
        .isEqualTo("the standing objective had changed");
    assertThat(pool.get(DAY, "/plan").values("committed_kw").get(70)).isGreaterThan(-0.5);

    pool.configure(new JsonBuilder());
    for (String home : HOMES) {
      pool.awaitSetpoints(home, held -> held.activations().isEmpty());
    }
    assertThat(pool.get(DAY, "/requests/main").text("status")).isEqualTo("withdrawn");
  }

  @Test
  void aDayThatCannotBePlannedSaysWhatItLacks() throws Exception {
    pool.configure(new JsonBuilder().put("objective", COST));
    ApiClient.Answer withoutAnything = pool.plan(DAY);
    pool.offerStores(DAY, HOMES);
    ApiClient.Answer withoutPrices = pool.plan(DAY);

    assertThat(withoutAnything.status()).isEqualTo(409);
    assertThat(withoutAnything.body())
        .contains("no weather", "no prices", "no building has offered");
    assertThat(withoutPrices.body())
        .contains("no prices")
        .doesNotContain("no building", "no request");
    assertThat(pool.get(DAY, "").list("missing", each -> each.text("what")))
        .containsExactly("prices");
  }

  @Test
  void thePlanCanBeReadWhileItIsBeingReplaced() throws Exception {
    planForCost();
    CompletableFuture<Void> changes =
        CompletableFuture.runAsync(
            () -> {
              for (int from = 20; from < 60; from += 4) {
                int dear = from;
                assertThatCode(
                        () -> {
                          pool.uploadPrices(DAY, dearFrom(dear));
                          pool.plan(DAY).orFail();
                        })
                    .doesNotThrowAnyException();
              }
            });

    do {
      assertThat(pool.get(DAY, "/plan").values("committed_kw").absoluteKwh()).isPositive();
    } while (!changes.isDone());
    changes.get();
  }

  @Test
  void theScheduleCountsTheHomesThatDoNotOffer() throws Exception {
    pool.report("silent", new SlotReport(DAY.plusDays(-2).slotStart(70), 1.5, 0, 0, null));
    eventually(() -> pool.get(DAY.plusDays(-2), "/delivery").integer("reports") == 1);
    planForCost();

    List<String> lines = stack.api().get(pool.path(DAY, "/schedule.csv")).body().lines().toList();

    assertThat(lines).hasSize(97);
    assertThat(lines.get(0))
        .endsWith("time,planned_kw,offered_baseline_kw,without_offer_kw,offset_kw");
    assertThat(Stream.of(lines.get(71).split(",")).skip(1).map(Double::valueOf))
        .containsExactly(1.5, 6.0, 1.5, -6.0);
  }

  private void planForCost() throws Exception {
    pool.configure(new JsonBuilder().put("objective", COST));
    pool.offerStores(DAY, HOMES);
    pool.uploadPrices(DAY, dearFrom(68));
    pool.plan(DAY).orFail();
    pool.awaitSetpoints("a", held -> lowersAt(held, 70));
  }

  private static SlotValues dearFrom(int slot) {
    return Examples.block(96, slot, slot + 8, 200).map(price -> 80 + price);
  }

  private static boolean lowersAt(Setpoints held, int slot) {
    return held.activations().stream()
        .anyMatch(
            each -> each.covers(DAY.slotStart(slot)) && each.directionAt(DAY.slotStart(slot)) < 0);
  }
}
