package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.flexibility.Request;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.SlotReport;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Prices that are fetched or uploaded, and the requests for the lowest cost and for a limit. */
class PricesIT {
  private static final LocalDay DAY = Examples.DAY;
  private static final SlotValues DEAR_EVENING =
      Examples.block(96, 68, 76, 200).map(price -> 80 + price);
  private static final JsonBuilder COST =
      new JsonBuilder().put("kind", "cost").put("fee_per_kwh", 0.1);

  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  PricesIT() throws Exception {}

  @AfterEach
  void leave() throws Exception {
    pool.configure(new JsonBuilder());
    pool.close();
    stack.prices.status = 200;
    stack.prices.answer = "";
    stack.prices.server.behaviour = FaultyServer.Behaviour.WORKS;
    stack.prices.queries.clear();
  }

  @Test
  void latePricesAreRetriedAndShownAndTheDayIsPlannedOnceTheyAreWhole() throws Exception {
    pool.configure(
        new JsonBuilder()
            .put("objective", COST)
            .put("price_source", "energy_charts")
            .put("bidding_zone", "DE-LU"));
    pool.offerStores(DAY, List.of("home"));
    assertThat(pool.get(DAY, "").has("prices_failure")).as("before the auction").isFalse();

    stack.setClock(DAY.slotStart(-24));
    eventually(() -> pool.get(DAY, "").text("prices_failure").equals("Energy-Charts answered 404"));
    eventually(() -> metrics().contains("flexpool_pool_prices_late{pool=\"" + pool.id + "\"} 1.0"));

    stack.prices.answer = energyCharts(DEAR_EVENING.window(0, 90));
    stack.setClock(DAY.slotStart(-23));
    eventually(
        () -> pool.get(DAY, "").text("prices_failure").contains("no value for 22:30 to 24:00"));
    assertThat(pool.get(DAY, "").has("plan_revision")).isFalse();

    stack.prices.answer = energyCharts(DEAR_EVENING);
    stack.setClock(DAY.slotStart(-22));
    eventually(() -> pool.get(DAY, "").has("plan_revision"));
    JsonObject plan = pool.get(DAY, "/plan");
    assertThat(plan.text("unit")).isEqualTo("EUR");
    assertThat(plan.number("objective")).isBetween(-0.9, -0.6);
    assertThat(plan.values("committed_kw").window(68, 8).stream()).containsOnly(-2.0);
    assertThat(pool.get(DAY, "").has("prices_failure")).isFalse();
    assertThat(pool.get(DAY, "/prices").text("licence")).isEqualTo("For tests only");
    assertThat(stack.prices.queries).contains("/price?bzn=DE-LU&start=1769036400&end=1769122800");
  }

  @Test
  void entsoesAcknowledgementIsNoPriceAndItsTokenIsNotShown() throws Exception {
    stack.prices.answer =
        "<Acknowledgement_MarketDocument><Reason><code>999</code><text>No matching data"
            + " found</text></Reason></Acknowledgement_MarketDocument>";
    stack.setClock(DAY.slotStart(-40));
    pool.configure(
        new JsonBuilder().put("price_source", "entsoe").put("bidding_zone", "10YCH-SWISSGRIDZ"));

    eventually(() -> pool.get(DAY, "").text("prices_failure").contains("No matching data found"));
    assertThat(stack.api().get(pool.path(DAY, "/prices")).status()).isEqualTo(404);
    assertThat(stack.api().get(pool.path(DAY, "")).body()).doesNotContain("the-token");
    assertThat(stack.prices.queries)
        .contains(
            "/api?documentType=A44&in_Domain=10YCH-SWISSGRIDZ&out_Domain=10YCH-SWISSGRIDZ&periodStart=202601212300&periodEnd=202601222300&securityToken=the-token");

    ApiClient.Answer refusal =
        stack
            .api()
            .put(
                "pools/" + pool.id,
                new JsonBuilder()
                    .put("zone", "Europe/Zurich")
                    .put("price_source", "energy_charts")
                    .put("bidding_zone", "DE&x=1"));
    assertThat(refusal.status()).isEqualTo(400);
    assertThat(refusal.body()).contains("bidding_zone");
  }

  @Test
  void anUploadKeepsWholeDaysAndNothingIsFetchedUnasked() throws Exception {
    pool.configure(new JsonBuilder().put("objective", COST));
    stack.setClock(DAY.slotStart(-40));
    assertThat(pool.get(DAY, "").text("prices_failure")).contains("uploaded");

    assertThat(upload(DEAR_EVENING.window(0, 95)).body()).contains("no value for 23:45 to 24:00");
    assertThat(upload(SlotValues.constant(120, 7.5)).body()).contains("[\"2026-01-22\"]");
    assertThat(pool.get(DAY, "/prices").values("prices_per_mwh"))
        .isEqualTo(SlotValues.constant(96, 75));
    assertThat(stack.prices.queries).isEmpty();
  }

  @Test
  void anUploadThatLacksAnHourIsRefusedForItsOwnDay() throws Exception {
    stack.setClock(DAY.plusDays(-3).start());

    assertThat(upload(SlotValues.generate(92, t -> 7.5)).body())
        .contains("2026-01-22", "23:00")
        .doesNotContain("2026-01-20");
  }

  @Test
  void aFileInAnotherCurrencyNeedsARate() throws Exception {
    stack.setClock(DAY.slotStart(-40));
    pool.configure(new JsonBuilder().put("currency", "NOK"));
    String csv = Examples.powerCsv(DAY.start(), SlotValues.constant(96, 8));
    String prices = "pools/" + pool.id + "/prices";
    String request = pool.path(DAY, "/requests/cheap?kind=cost");
    for (String path : List.of(prices, request)) {
      assertThat(put(path, csv.replaceFirst("kw", "öre/kWh")).body())
          .contains("quotes in SEK, but the pool counts in NOK");
      assertThat(put(path, csv.replaceFirst("kw", "ct/kWh")).body()).contains("set its eur_rate");
    }
    assertThat(stack.api().get(pool.path(DAY, "/prices")).status()).isEqualTo(404);

    pool.configure(new JsonBuilder().put("eur_rate", 11));
    for (String path : List.of(prices, request)) {
      put(path, csv.replaceFirst("kw", "ct/kWh")).orFail();
    }
    for (JsonObject stored : List.of(pool.get(DAY, "/prices"), pool.get(DAY, "/requests/cheap"))) {
      assertThat(stored.text("currency")).isEqualTo("NOK");
      assertThat(stored.values("prices_per_mwh")).isEqualTo(SlotValues.constant(96, 880));
    }
  }

  @Test
  void aLimitCountsTheBuildingsThatHaveNotOffered() throws Exception {
    pool.report("silent", new SlotReport(DAY.plusDays(-2).slotStart(70), 1.5, 0, 0, null));
    eventually(() -> pool.get(DAY.plusDays(-2), "/delivery").integer("reports") == 1);
    pool.offerStores(DAY, List.of("home"));

    pool.request(DAY, new Request.Limit(SlotValues.generate(96, t -> t == 70 ? 3 : Double.NaN)))
        .orFail();
    JsonObject plan = pool.plan(DAY).orFail();

    assertThat(plan.values("wanted_kw")).isEqualTo(Examples.block(96, 70, 71, -0.5));
    assertThat(plan.values("committed_kw").get(70)).isLessThan(-0.5);
  }

  @Test
  void aReplyWithoutEndIsCutOff() throws Exception {
    stack.prices.server.behaviour = FaultyServer.Behaviour.NEVER_ENDS;
    pool.configure(
        new JsonBuilder().put("price_source", "energy_charts").put("bidding_zone", "BE"));
    eventually(
        () -> pool.get(DAY.plusDays(-1), "").text("prices_failure").contains("sent more than"));
  }

  @Test
  void poolsOfOneZoneShareOneFetch() throws Exception {
    stack.prices.answer = energyCharts(DEAR_EVENING);
    stack.setClock(DAY.start());
    JsonBuilder source =
        new JsonBuilder().put("price_source", "energy_charts").put("bidding_zone", "NL");
    try (TestPool later = new TestPool(stack)) {
      for (TestPool each : List.of(pool, later)) {
        each.configure(source);
        eventually(() -> each.get(DAY, "/prices").values("prices_per_mwh").equals(DEAR_EVENING));
      }
      later.configure(new JsonBuilder());
    }
    assertThat(stack.prices.queries)
        .containsExactly("/price?bzn=NL&start=1769036400&end=1769122800");
  }

  @Test
  void anErrorSaysItsCause() throws Exception {
    stack.prices.status = 401;
    stack.prices.answer =
        "<Acknowledgement_MarketDocument><Reason><code>999</code><text>Bad"
            + " the-token.</text></Reason></Acknowledgement_MarketDocument>";
    stack.setClock(DAY.slotStart(-40));
    pool.configure(
        new JsonBuilder().put("price_source", "entsoe").put("bidding_zone", "10YAT-APG------L"));

    eventually(
        () -> pool.get(DAY, "").text("prices_failure").equals("ENTSO-E answered 401: Bad …."));
  }

  @Test
  void eurosReachAPoolInFrancsOnlyAtItsRate() throws Exception {
    stack.prices.answer = energyCharts(DEAR_EVENING);
    stack.setClock(DAY.start());
    JsonBuilder settings =
        new JsonBuilder()
            .put("price_source", "energy_charts")
            .put("bidding_zone", "CH")
            .put("currency", "CHF");
    pool.configure(settings);
    eventually(
        () ->
            pool.get(DAY, "")
                .text("prices_failure")
                .equals(
                    "Energy-Charts quotes in EUR, but the pool counts in CHF; set its eur_rate"));

    pool.configure(settings.put("eur_rate", 0.5));

    eventually(
        () ->
            pool.get(DAY, "/prices")
                .values("prices_per_mwh")
                .equals(DEAR_EVENING.map(price -> price / 2)));
    assertThat(pool.get(DAY, "/prices").text("currency")).isEqualTo("CHF");
  }

  @Test
  void aRateLimitIsWaitedOutAndMakesNoWaitLonger() throws Exception {
    // Long before the other tests' days, since the limit outlasts this test.
    LocalDay day = DAY.plusDays(-40);
    stack.prices.status = 429;
    stack.prices.answer = "Too many requests";
    stack.setClock(day.start());
    pool.configure(
        new JsonBuilder().put("price_source", "energy_charts").put("bidding_zone", "FR"));

    for (int minute = 1; minute <= 3; minute++) {
      Instant end = day.start().plusSeconds(60L * minute);
      eventually(
          () -> pool.get(day, "").text("prices_failure").endsWith("rate limit holds until " + end));
      assertThat(stack.prices.queries).hasSize(minute);
      stack.setClock(minute < 3 ? end : day.start());
    }
  }

  private String metrics() throws Exception {
    return stack.api().get("/q/metrics").body();
  }

  private ApiClient.Answer upload(SlotValues cents) throws Exception {
    String csv = Examples.powerCsv(DAY.start(), cents).replaceFirst("kw", "Preis (ct/kWh)");
    return put("pools/" + pool.id + "/prices", csv);
  }

  private ApiClient.Answer put(String path, String csv) throws Exception {
    return stack.api().send("PUT", path, "text/csv", csv.getBytes(UTF_8));
  }

  private static String energyCharts(SlotValues prices) {
    return new JsonBuilder()
        .put("license_info", "For tests only")
        .put(
            "unix_seconds",
            SlotValues.generate(prices.size(), t -> (double) DAY.slotStart(t).getEpochSecond()))
        .put("price", prices)
        .put("unit", "EUR / MWh")
        .toString();
  }
}
