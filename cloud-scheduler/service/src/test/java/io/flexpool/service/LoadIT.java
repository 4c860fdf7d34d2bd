package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.SlotReport;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The grid's measured load: how it comes, what is shown of it, and how plans follow its forecast.
 */
class LoadIT {
  private static final List<String> HOMES = List.of("a", "b", "c");
  private static final LocalDay TODAY = DAY.plusDays(-1);
  private static final Instant FIRST = DAY.plusDays(-15).start();

  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  LoadIT() throws Exception {}

  @AfterEach
  void leave() throws Exception {
    stack.api().send("DELETE", "pools/" + pool.id + "/load", "");
    pool.configure(new JsonBuilder());
    pool.close();
  }

  @Test
  void aPeakIsPlannedOnTheMeasuredLoadWhileThereIsOne() throws Exception {
    pool.configure(
        new JsonBuilder()
            .put(
                "objective",
                new JsonBuilder()
                    .put("kind", "peak")
                    .put("target_kw", 110)
                    .put("other_load_kw", Examples.block(24, 8, 9, 110))));
    pool.offerStores(DAY, HOMES);
    assertThat(pool.plan(DAY).orFail().values("committed_kw").get(33)).isLessThan(-2);

    upload(history(72));
    awaitLoweringAt(73);
    assertThat(pool.get(DAY, "").text("planned_because"))
        .isEqualTo("the forecast of the grid's load had changed");
    assertThat(pool.get(DAY, "/load").values("forecast_kw").get(73)).isCloseTo(130, within(2.0));
    assertThat(pool.get(DAY, "/plan").values("committed_kw").get(33)).isGreaterThan(-0.5);

    upload(history(50));
    awaitLoweringAt(51);

    stack.api().send("DELETE", "pools/" + pool.id + "/load", "");
    awaitLoweringAt(33);
  }

  @Test
  void thePoolsOwnSteeringIsNotLearned() throws Exception {
    pool.steer(DAY, "a", "b");
    stack.setClock(DAY.slotStart(48));
    pool.report("a", new SlotReport(DAY.slotStart(41), 0.5, -1, 0, null));
    eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 1);
    upload(SlotValues.generate(Slots.index(FIRST, DAY.slotStart(48)), t -> 100 + t % 8));

    // One gave 1.5 kW, and the other is taken to have given the 1 kW that it was asked for.
    eventually(() -> pool.get(DAY, "/load").values("unsteered_kw").get(41) == 103.5);
    assertThat(pool.get(DAY, "/load").values("measured_kw").get(41)).isEqualTo(101);
    assertThat(pool.get(DAY, "/load").values("unsteered_kw").get(33)).isEqualTo(101);
  }

  @Test
  void readingsMayComeLateOrAgainButNotFromTheFuture() throws Exception {
    assertThat(post(0, 10, 5, 20, 20, 40, 25, 40).orFail().integer("taken")).isEqualTo(4);
    assertThat(loadAt("measured_kw", 44)).isNaN();

    JsonObject receipt = post(10, 30, 15, 40, 5, 20).orFail();
    assertThat(List.of(receipt.integer("late"), receipt.integer("repeated"))).containsExactly(2, 1);
    assertThat(pool.get(TODAY, "/load").values("measured_kw").window(44, 3))
        .isEqualTo(SlotValues.of(20, 40, Double.NaN));

    assertThat(post(30, 1, 70, 1).body()).contains("readings[1].time", "in the future");
    assertThat(post(-10_000, 1).body()).contains("send history as a file");
    assertThat(
            stack
                .api()
                .send(
                    "POST",
                    "pools/" + pool.id + "/load",
                    "{\"readings\":[{\"time\":\"2026-01-21T10:00:00Z\"}]}")
                .body())
        .contains("readings[0]", "kw");
    assertThat(pool.get(TODAY, "/load").object("now").object("latest").number("kw")).isEqualTo(40);

    stack.setClock(Stack.NOON.plusSeconds(7200));
    eventually(
        () ->
            stack.count(
                    "select count(*) from incident where alert = 'LOAD_STALE' and pool = '"
                        + pool.id
                        + "'")
                == 1);
  }

  @Test
  void holidaysAreASettingThatTheForecastFollows() throws Exception {
    SlotValues usualKw = history(72);
    upload(
        SlotValues.generate(
            usualKw.size(),
            t ->
                usualKw.get(t)
                    - (t % 96 >= 32
                            && t % 96 < 44
                            && Slots.plus(FIRST, t).atZone(DAY.zone()).getDayOfWeek().getValue() > 5
                        ? 30
                        : 0)));
    eventually(() -> pool.get(DAY, "/load").values("forecast_kw").get(38) > 95);

    stack.api().send("PATCH", "pools/" + pool.id, "{\"holidays\":[\"2026-01-22\"]}").orFail();
    assertThat(stack.api().send("PATCH", "pools/" + pool.id, "{\"confidence\":0.8}").body())
        .contains("[\"2026-01-22\"]");
    eventually(() -> pool.get(DAY, "/load").values("forecast_kw").get(38) < 80);
  }

  @Test
  void anOperatorAddsAFileAndSeesWhatIsWrongWithIt(@TempDir Path folder) throws Exception {
    Dashboard.requireAxe();
    double[] kw = history(72).toArray();
    int today = Slots.index(FIRST, TODAY.start());
    Arrays.fill(kw, today, today + 28, 99);
    kw[today + 36] = 65_535;
    Path file =
        Files.writeString(
            folder.resolve("load.csv"),
            Examples.powerCsv(FIRST, SlotValues.of(Arrays.copyOf(kw, kw.length - 2))));
    try (Dashboard page = new Dashboard()) {
      page.browser.get(stack.url() + "/#/" + pool.id + "/2026-01-21/setup");
      page.logIn("lola", stack.account("users/lola", "operator"));
      page.click("add its measured load");
      page.awaitText("No load is known");
      page.find("[name=file]").sendKeys(file.toString());
      page.click("Add the load");
      page.awaitText("Took 1,390 slots");
      eventually(() -> !Double.isNaN(loadAt("forecast_kw", 60)));
      page.reloadUntil(
          "Frozen, and left out: 00:00 to 07:00",
          "Absurd, and left out: 09:00 to 09:15",
          "Missing: 11:30 to 12:00");
      assertThat(pool.get(TODAY, "/load").number("month_peak_kw")).isBetween(130.0, 135.0);
      page.check("load");
    }
  }

  /** Two weeks until now of about 100 kW, with 30 more for an hour from a slot of each day. */
  private static SlotValues history(int peakSlot) {
    Random random = new Random(1);
    return SlotValues.generate(
        Slots.index(FIRST, Stack.NOON),
        t ->
            Math.rint(10 * (100 + random.nextGaussian())) / 10
                + (t % 96 >= peakSlot && t % 96 < peakSlot + 4 ? 30 : 0));
  }

  private void upload(SlotValues kw) throws Exception {
    stack
        .api()
        .send(
            "POST",
            "pools/" + pool.id + "/load",
            "text/csv",
            Examples.powerCsv(FIRST, kw).getBytes(UTF_8))
        .orFail();
  }

  /** Pairs of the minutes after 11:00 and kW. */
  private ApiClient.Answer post(int... pairs) throws Exception {
    return stack
        .api()
        .send(
            "POST",
            "pools/" + pool.id + "/load",
            new JsonBuilder()
                .put(
                    "readings",
                    IntStream.range(0, pairs.length / 2).boxed().toList(),
                    i ->
                        new JsonBuilder()
                            .put("time", TODAY.slotStart(44).plusSeconds(60L * pairs[2 * i]))
                            .put("kw", pairs[2 * i + 1]))
                .toString());
  }

  private double loadAt(String field, int slot) throws Exception {
    return pool.get(TODAY, "/load").values(field).get(slot);
  }

  private void awaitLoweringAt(int slot) {
    eventually(() -> pool.get(DAY, "/plan").values("committed_kw").get(slot) < -2);
  }
}
