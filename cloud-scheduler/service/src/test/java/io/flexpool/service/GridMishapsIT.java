package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.protocols.play.Mishap;
import io.flexpool.protocols.play.PlayedDso;
import io.flexpool.protocols.play.PlayedVtn;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole conversations, in which any message may be dropped, repeated, delayed or refused. */
@Tag("slow")
class GridMishapsIT {
  private static final Instant NOW = Stack.NOON.plusSeconds(60);
  private static final int MATTERS = 6;

  /** A home gives one activation a day, and a firm offer of 1 kW holds several homes. */
  private static final int HOMES = 15 * MATTERS;

  private final Stack stack = Stack.shared();
  private final ApiClient api = stack.api();
  private final TestPool pool = new TestPool(stack);
  private final String contract = "pools/" + pool.id + "/contracts/grid";

  GridMishapsIT() throws Exception {}

  @BeforeEach
  void offer() throws Exception {
    pool.offerHomes(DAY, HOMES);
    stack.setClock(NOW);
  }

  @AfterEach
  void leave() throws Exception {
    stack.setClock(DAY.plusDays(1).start());
    api.send("DELETE", contract, "");
    pool.close();
  }

  @ParameterizedTest
  @CsvSource({"PYTHON_LIBRARY, 1", "JAVA_LIBRARY, 2"})
  void uftpEndsAlikeOnBothSidesAndEachCentIsInOneStatement(PlayedDso.Like like, int seed)
      throws Exception {
    try (PlayedDso dso = new PlayedDso(pool.id + ".example", DAY.zone(), like)) {
      UnreliableDso operator = new UnreliableDso(dso, stack.url(), new Random(seed));
      JsonBuilder terms =
          dso.contract(new JsonBuilder().put("price_per_kwh", 0.37).put("prognoses", false))
              .put("max_kw", 5);
      api.put(contract, terms).orFail();
      // Each refusal can cost an order, and timing decides which message it meets.
      Supplier<Mishap> mishaps = mishaps(seed);
      dso.suffer(withRefusalsUpTo(MATTERS - 2, mishaps));
      List<Element> requests =
          IntStream.range(0, MATTERS)
              .mapToObj(i -> dso.request(NOW, DAY, 8 + 14 * i, 12 + 14 * i, -1000))
              .toList();

      requests.forEach(operator::post);
      runUntilQuiet(terms, () -> operator.step(NOW));
      for (Element request : requests) {
        JsonObject ours =
            conversations().stream()
                .filter(each -> each.text("reference").equals(request.id("MessageID")))
                .findFirst()
                .orElseThrow();
        assertThat(
                ours.has("stuck")
                    || ours.text("state").equals("ordered") == operator.countsOn(request))
            .as(ours.toBuilder().toString())
            .isTrue();
        assertThat(ours.text("state")).as(ours.toBuilder().toString()).isIn("offered", "ordered");
      }
      assertThat(requests).filteredOn(operator::countsOn).hasSizeGreaterThan(1);

      // The month is closed before some settlements have come, and opened again with odd seeds.
      dso.suffer(mishaps);
      stack.setClock(DAY.plusDays(15).start());
      operator.settle(DAY.end(), 19.5);
      operator.step(DAY.end());
      assertThat(api.send("PUT", "pools/" + pool.id + "/months/2026-01/closed", "").status())
          .isEqualTo(204);
      operator.settle(DAY.end().plusSeconds(60), 19.2);
      runUntilQuiet(terms, () -> operator.step(DAY.end()));
      if (seed % 2 == 1) {
        api.send("DELETE", "pools/" + pool.id + "/months/2026-01/closed", "");
      }

      // A person sends again what is stuck, over a line that works.
      dso.suffer(() -> Mishap.NONE);
      sendStuckAgain();
      runUntilQuiet(terms, () -> operator.step(DAY.end()));
      BigDecimal stated =
          received("2026-01-01&to=2026-01-31").add(received("2026-02-01&to=2026-02-28"));
      assertThat(stated).isPositive().isEqualByComparingTo(operator.owed());
      assertThat(conversations()).noneMatch(each -> each.has("stuck"));
    }
  }

  @ParameterizedTest
  @CsvSource({"REFERENCE_3_0, 3.0.1, 1", "REFERENCE_3_1, 3.1.0, 2", "OPENLEADR_RS, 3.1.0, 3"})
  void eachEventEndsAsOnTheServerAndItsReportComesOnceOrIsStuck(
      PlayedVtn.Like like, String version, int seed) throws Exception {
    try (PlayedVtn vtn = new PlayedVtn(like)) {
      Random random = new Random(seed);
      JsonBuilder terms =
          vtn.contract(version, new JsonBuilder().put("levels_kw", SlotValues.of(1, 2, 3)))
              .put("max_kw", 5);
      api.put(contract, terms).orFail();
      vtn.suffer(mishaps(seed));
      Map<String, Integer> levels = new TreeMap<>();
      for (int step = 0; step < 4 * MATTERS; step++) {
        int i = random.nextInt(MATTERS);
        vtn.setDown(random.nextInt(4) == 0);
        if (random.nextInt(5) == 0) {
          vtn.delete("e" + i);
          levels.remove("e" + i);
          vtn.expireToken();
        } else {
          levels.put("e" + i, random.nextInt(1, 4));
          vtn.put(
              "e" + i,
              PlayedVtn.event(DAY.slotStart(8 + 14 * i), "PT1H", "SIMPLE", levels.get("e" + i))
                  .put(
                      "reportDescriptors",
                      List.of("BASELINE"),
                      type -> new JsonBuilder().put("payloadType", type)));
        }
        api.put(contract, terms).orFail();
        Thread.sleep(200);
      }
      vtn.setDown(false);
      eventually(
          () ->
              asked("active")
                  .equals(
                      levels.entrySet().stream()
                          .map(each -> each.getKey() + " Draw " + each.getValue() + " kW less.")
                          .toList()));
      eventually(
          () ->
              pool.get(DAY, "/requests").list("items", each -> each).stream()
                  .filter(each -> !each.text("status").equals("withdrawn"))
                  .map(each -> each.values("request_kw").absoluteKwh())
                  .toList()
                  .equals(
                      List.of((double) levels.values().stream().mapToInt(level -> level).sum())));

      stack.setClock(DAY.end());
      eventually(() -> asked("done").size() == levels.size());
      runUntilQuiet(terms, () -> false);
      for (JsonObject each : conversations()) {
        long reports =
            vtn.reports().stream()
                .filter(report -> report.text("eventID").equals(each.text("reference")))
                .count();
        assertThat(reports)
            .isIn(
                each.has("stuck")
                    ? List.of(0L, 1L)
                    : List.of(levels.containsKey(each.text("reference")) ? 1L : 0L));
      }

      vtn.suffer(() -> Mishap.NONE);
      sendStuckAgain();
      runUntilQuiet(terms, () -> false);
      assertThat(vtn.reports().stream().map(each -> each.text("eventID")))
          .containsExactlyInAnyOrderElementsOf(levels.keySet());
      assertThat(api.get(contract).orFail().has("failure")).isFalse();
    }
  }

  private static Supplier<Mishap> mishaps(int seed) {
    Random random = new Random(seed);
    List<Mishap> kinds =
        List.of(Mishap.DROPPED, Mishap.ANSWER_LOST, Mishap.UNAUTHORISED, Mishap.REFUSED);
    return () -> random.nextInt(10) < 6 ? Mishap.NONE : kinds.get(random.nextInt(kinds.size()));
  }

  private static Supplier<Mishap> withRefusalsUpTo(int most, Supplier<Mishap> mishaps) {
    AtomicInteger refusals = new AtomicInteger();
    return () -> {
      Mishap next = mishaps.get();
      return next == Mishap.REFUSED && refusals.incrementAndGet() > most ? Mishap.DROPPED : next;
    };
  }

  /** Saving the contract has a failed message tried at once, which spares the test its back-off. */
  private void runUntilQuiet(JsonBuilder terms, Callable<Boolean> operatorIsBusy) {
    await()
        .atMost(Duration.ofMinutes(3))
        .pollInterval(Duration.ofMillis(250))
        .during(Duration.ofMillis(2500))
        .until(
            () -> {
              boolean busy = operatorIsBusy.call();
              api.put(contract, terms).orFail();
              for (JsonObject each : conversations()) {
                busy |=
                    api.get(contract + "/conversations/" + each.whole("id"))
                            .orFail()
                            .list("messages", message -> message.flag("waiting"))
                            .contains(true)
                        || each.text("state").equals("waiting");
              }
              return !busy;
            });
  }

  private void sendStuckAgain() throws Exception {
    for (JsonObject each : conversations()) {
      if (each.has("stuck")) {
        assertThat(api.post(contract + "/conversations/" + each.whole("id") + "/stuck").status())
            .isEqualTo(204);
      }
    }
  }

  private List<String> asked(String state) throws Exception {
    return conversations().stream()
        .filter(each -> each.text("state").equals(state))
        .map(each -> each.text("reference") + " " + each.text("asked"))
        .sorted()
        .toList();
  }

  private List<JsonObject> conversations() throws Exception {
    return api.get(contract + "/conversations?limit=1000").orFail().list("items", each -> each);
  }

  private BigDecimal received(String period) throws Exception {
    return BigDecimal.valueOf(
        api.get("pools/" + pool.id + "/statement?from=" + period).orFail().number("received"));
  }
}
