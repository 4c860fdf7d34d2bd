package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.SlotReport;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Three homes are asked for 3 kW less from 10:00 to 11:00, at 400 a MWh then and 100 otherwise. */
class StatementIT {
  private static final String JANUARY = "?from=2026-01-01&to=2026-01-31";
  private static final Instant FEBRUARY = Instant.parse("2026-02-01T08:00:00Z");

  private final Stack stack = Stack.shared();
  private final ApiClient api = stack.api();
  private final TestPool pool = new TestPool(stack);
  private final String path = "pools/" + pool.id;

  StatementIT() throws Exception {}

  @BeforeEach
  void planTheDay() throws Exception {
    pool.enrol("anna", "=Anna");
    pool.offer(DAY, "anna", "ben", "cleo");
    pool.awaitOffers(DAY, 3);
    api.send(
            "PUT",
            path + "/prices",
            "text/csv",
            Examples.powerCsv(
                    DAY.start(), Examples.block(96, 40, 44, 300).map(price -> 100 + price))
                .replace("kw", "price EUR/MWh")
                .getBytes(UTF_8))
        .orFail();
    api.send(
            "POST",
            pool.path(DAY, "/plan?id=grid"),
            "{\"kind\":\"follow\",\"kw\":-3,\"from\":\"10:00\",\"until\":\"11:00\"}")
        .orFail();
  }

  @AfterEach
  void leave() {
    pool.close();
  }

  @Test
  void oneDefinitionStandsEverywhereAndItsPartsAddUp() throws Exception {
    live();
    pay("invoice-1", 100.01, 70);
    pay("penalty", -0.07, 100);

    JsonObject statement = statement(JANUARY);
    JsonObject balance = statement.object("period").object("balance");
    assertThat(kwh(balance)).containsExactly(3.0, 1.75, 0.25, 1.0);
    assertThat(balance.toBuilder())
        .hasToString(pool.get(DAY, "/delivery").object("balance").toBuilder().toString());
    assertThat(statement.list("requests", StatementIT::kwh)).containsExactly(kwh(balance));
    assertThat(
            pool.get(DAY, "/buildings")
                .list("items", each -> each.object("balance").number("delivered_kwh")))
        .containsExactlyInAnyOrder(1.25, 0.5, 0.0);
    assertThat(api.get(path + "/statement/requests.csv" + JANUARY).body())
        .contains(
            "2026-01-22,grid,follow,2026-01-22 10:00,2026-01-22"
                + " 11:00,Europe/Zurich,3.0000,1.7500,0.2500,1.0000,");
    // Anna pays 0.10 for her rebound. Of 69.94, she gets five sevenths.
    assertThat(
            api.get(path + "/statement/households.csv" + JANUARY)
                .body()
                .lines()
                .skip(1)
                .map(line -> line.substring(22)))
        .containsExactly(
            "ben,,1,1.0000,0.5000,0.5000,20,0.20,19.98,EUR,0.0000,0,0.00,19.98,0.00,0.20",
            "anna,'=Anna,1,1.0000,1.2500,1.2500,0,0.40,49.96,EUR,0.0000,0,0.00,49.96,0.00,0.40",
            "cleo,,1,1.0000,0.0000,0.0000,,0.00,0.00,EUR,0.0000,0,0.00,0.00,0.00,0.00");
    assertThat(Stream.of("received", "paid_out", "kept").map(statement::number))
        .containsExactly(99.94, 69.94, 30.0);
    for (String part :
        List.of("?from=2026-01-01&to=2026-01-30", "?from=2026-01-19&to=2026-02-01")) {
      assertThat(api.get(path + "/statement" + part).body())
          .contains("\"received\":0.00", "\"paid_out\":0.00", "\"partial_months\":[\"2026-01\"");
    }
    assertThat(api.get(path + "/statement/households/ben" + JANUARY).body())
        .contains("19.98")
        .doesNotContain("anna");
  }

  @Test
  void aClosedMonthDoesNotChangeWhenALateReportComes() throws Exception {
    assertThat(api.send("PUT", path + "/months/2026-01/closed", "").body()).contains("is not over");
    live();
    pay("invoice", 10, 100);
    assertThat(api.send("PUT", path + "/months/2026-01/closed", "").status()).isEqualTo(204);
    String closed = api.get(path + "/statement" + JANUARY).body();

    report("cleo", 1, 0);
    eventually(() -> pool.get(DAY, "/delivery").object("balance").number("unmeasured_kwh") == 0);

    assertThat(api.get(path + "/statement" + JANUARY).body())
        .isEqualTo(closed.replace("\"late_days\":[]", "\"late_days\":[\"2026-01-22\"]"))
        .contains("\"closed\":true");
    assertThat(api.send("DELETE", path + "/months/2026-01/payments/invoice", "").body())
        .contains("is closed");
    assertThat(api.send("PATCH", path, "{\"currency\":\"CHF\"}").status()).isEqualTo(409);
    api.send("DELETE", path + "/months/2026-01/closed", "");
    assertThat(kwh(statement(JANUARY).object("period").object("balance")))
        .containsExactly(3.0, 2.75, 0.25, 0.0);
  }

  @Test
  void requestsThatShareAnHourSaySoAndAWithdrawnOneKeepsItsPast() throws Exception {
    api.send(
            "POST",
            pool.path(DAY, "/plan?id=cap"),
            "{\"kind\":\"limit\",\"kw\":4,\"from\":\"10:00\",\"until\":\"10:30\"}")
        .orFail();
    stack.setClock(DAY.slotStart(42).plusSeconds(60));
    api.send("DELETE", pool.path(DAY, "/requests/grid"), "").orFail();
    eventually(() -> !pool.get(DAY, "").flag("request_pending"));
    report("cleo", 1.75, 0);
    live(13);

    JsonObject statement = statement(JANUARY);
    assertThat(
            statement.list(
                "requests",
                each -> each.text("id") + kwh(each) + each.numberOr("over_limit_kwh", -1)))
        .containsExactly("cap[1.0, 1.0, 0.0, 0.0]0.0", "grid[2.25, 1.5, 0.75, 0.0]-1.0");
    assertThat(kwh(statement.object("period").object("balance")))
        .containsExactly(2.25, 1.5, 0.75, 0.0);
    assertThat(kwh(statement.object("overlap"))).containsExactly(1.0, 1.0, 0.0, 0.0);
  }

  @Test
  void aHouseholdsDataIsExportedAndErasedAndNoSumChanges() throws Exception {
    live();
    pay("invoice", 10, 100);
    String data = path + "/gateways/anna/data";
    JsonObject exported = api.get(data).orFail();
    assertThat(
            Stream.of("offers", "activations", "reports", "audit")
                .map(part -> exported.list(part, each -> each).size()))
        .containsExactly(1, 1, 5, 1);
    JsonObject before = statement(JANUARY);
    assertThat(
            api.get(path + "/gateways?sort=delivery")
                .orFail()
                .list("items", each -> each.number("delivered_percent")))
        .containsExactly(125.0);

    assertThat(api.send("DELETE", data, "").body()).contains("revoke the gateway anna first");
    api.send("DELETE", path + "/gateways/anna?immediately=true", "").orFail();
    assertThat(api.send("DELETE", data, "").status()).isEqualTo(204);
    report("cleo", 2, 0);

    eventually(
        () ->
            stack.tablesThatHold(pool.id + "[,/].*[Aa]nna").isEmpty()
                && pool.get(DAY, "/delivery").integer("reports") == 8);
    JsonObject after = statement(JANUARY);
    assertThat(after.object("period").toBuilder())
        .hasToString(before.object("period").toBuilder().toString());
    assertThat(after.list("households", each -> each.number("payment")))
        .containsExactlyInAnyOrder(7.14, 2.86, 0.0);
    assertThat(api.get(data).status()).isEqualTo(404);
  }

  @Test
  void householdsSeeTheirOwnTariffsAndTheirLossesAreMadeUpFirst() throws Exception {
    live();
    // Anna drew 1.25 kWh less at 0.10 of her own, and 1 kWh more at 0.505.
    tariff(
            "noon",
            "{'kind':'time_of_use','price_per_kwh':0.1,'periods':[{'hours':'12:00-14:00','price_per_kwh':0.505}],'from':'2026-01-01'}")
        .orFail();
    tariff("default", "{'kind':'flat','price_per_kwh':0.32,'from':'2026-01-01'}").orFail();
    assertThat(households(each -> each.object("balance").number("saving")))
        .containsExactly(0.16, 0.08, 0.0);
    patch("/gateways/anna", "{'tariff':'noon','tariff_from':'2026-01-22'}").orFail();
    assertThat(households(each -> each.object("balance").number("saving")))
        .containsExactly(0.16, -0.38, 0.0);
    assertThat(households(each -> each.object("balance").number("market_saving")))
        .containsExactly(0.2, 0.4, 0.0);

    pay("penalty", -0.7, 100);
    assertThat(households(each -> each.object("payout").number("deduction")))
        .containsExactly(-0.2, -0.5, 0.0);
    assertThat(households(each -> each.object("payout").number("share"))).containsOnly(0.0);

    patch("", "{'make_up_losses':true,'issuer':'Valley Power'}").orFail();
    assertThat(households(each -> each.number("payment"))).containsExactly(0.0, 0.38, 0.0);
    assertThat(statement(JANUARY).number("kept")).isEqualTo(-1.08);
    pay("invoice", 8.08, 100);
    assertThat(households(each -> each.number("payment"))).containsExactly(2.0, 5.38, 0.0);
    assertThat(Stream.of("received", "paid_out", "kept").map(statement(JANUARY)::number))
        .containsExactly(7.38, 7.38, 0.0);
    assertThat(api.get(path + "/statement/households/anna" + JANUARY).body())
        .contains(
            "Valley Power",
            "0.32 EUR per kWh at all times",
            "but 0.505 from 12:00 to 14:00",
            "\"made_up_for_all\":0.38,\"shared\":7.00,\"basis\":\"delivered\",\"own_kwh\":1.25,\"all_kwh\":1.75");

    api.send("PUT", path + "/months/2026-01/closed", "");
    String closed = api.get(path + "/statement" + JANUARY).body();
    patch("", "{'make_up_losses':false}").orFail();
    tariff("noon", "{'kind':'flat','price_per_kwh':0.2}").orFail();
    assertThat(
            List.of(
                tariff("noon", "{'kind':'flat','price_per_kwh':0.2,'from':'2026-01-31'}"),
                patch("/gateways/anna", "{'tariff':null,'tariff_from':'2026-01-05'}"),
                api.send("DELETE", path + "/tariffs/default", "")))
        .allSatisfy(answer -> assertThat(answer.body()).contains("2026-01 is closed"));
    assertThat(api.get(path + "/statement" + JANUARY).body()).isEqualTo(closed);
  }

  @Test
  void aReboundAfterMidnightIsPaidFor() throws Exception {
    LocalDay next = DAY.plusDays(1);
    pool.offer(next, "anna", "dora");
    pool.awaitOffers(next, 2);
    tariff("default", "{'kind':'flat','price_per_kwh':0.4,'from':'2026-01-01'}").orFail();
    live();
    for (String asset : List.of("anna", "dora")) {
      pool.report(
          asset,
          new SlotReport(next.slotStart(2), 4, 0, 0, null),
          new SlotReport(next.slotStart(30), 6, 0, 0, null));
    }
    eventually(() -> pool.get(next, "/delivery").integer("reports") == 4);

    assertThat(
            statement("?from=2026-01-23&to=2026-01-23")
                .object("period")
                .object("households")
                .number("saving"))
        .isEqualTo(-0.2);
  }

  @Test
  void tariffsAreCheckedAndAPlanFollowsThem() throws Exception {
    assertThat(tariff("a", "{'kind':'flat'}").body()).contains("price_per_kwh is missing");
    assertThat(
            tariff(
                    "a",
                    "{'kind':'time_of_use','price_per_kwh':1,'periods':[{'hours':'22-6','price_per_kwh':1}]}")
                .body())
        .contains("periods[0]", "hours must be");
    assertThat(patch("/gateways/anna", "{'tariff':'a'}").body()).contains("has no tariff 'a'");
    assertThat(tariff("a", "{'kind':'day_ahead','fee_per_kwh':0.2,'price_per_kwh':1}").body())
        .contains("\"ignored\":[\"price_per_kwh\"]");

    assertThat(patch("/gateways/anna", "{'tariff':'a'}").orFail().text("tariff")).isEqualTo("a");
    eventually(
        () -> api.get(pool.path(DAY, "")).body().contains("what its households pay had changed"));
    assertThat(api.send("DELETE", path + "/tariffs/a", "").status()).isEqualTo(409);
    assertThat(api.get(path + "/tariffs").orFail().list("items", each -> each.integer("homes")))
        .containsExactly(1);
    patch("/gateways/anna", "{'tariff':null}").orFail();
    assertThat(api.send("DELETE", path + "/tariffs/a", "").status()).isEqualTo(204);
    assertThat(api.send("DELETE", path + "/tariffs/a", "").status()).isEqualTo(404);
  }

  private ApiClient.Answer tariff(String id, String json) throws Exception {
    return api.send("PUT", path + "/tariffs/" + id, json.replace('\'', '"'));
  }

  private ApiClient.Answer patch(String what, String json) throws Exception {
    return api.send("PATCH", path + what, json.replace('\'', '"'));
  }

  @Test
  void aPaymentTakesAnInvoiceNumberReplacesNoneUnaskedAndIsExported() throws Exception {
    String payments = path + "/months/2026-01/payments";
    String body =
        "{\"id\":\"2026/10-001\",\"amount\":12.5,\"household_percent\":50,\"note\":\"=1\"}";

    api.send("POST", payments, body).orFail();

    assertThat(api.send("POST", payments, body.replace("12.5", "99")).status()).isEqualTo(409);
    assertThat(api.get(path + "/statement/payments.csv" + JANUARY).body().lines())
        .containsExactly(
            "month,payment,amount,currency,household_percent,note",
            "2026-01,2026/10-001,12.50,EUR,50.0000,'=1");
    assertThat(api.send("DELETE", payments + "?id=2026%2F10-001", "").status()).isEqualTo(204);
    assertThat(statement(JANUARY).number("received")).isZero();
  }

  @Test
  void theExportOfRequestsThatOverlapAddsUpToThePool() throws Exception {
    api.put(
            pool.path(DAY, "/requests/second"),
            RequestJson.write(new Request.Follow(Examples.block(96, 40, 44, -2), 0, true)))
        .orFail();
    pool.plan(DAY).orFail();
    live();

    List<String> lines =
        api.get(path + "/statement/requests.csv" + JANUARY).body().lines().skip(1).toList();

    assertThat(lines).hasSize(3);
    assertThat(
            IntStream.range(6, 10)
                .mapToObj(
                    column ->
                        lines.stream()
                            .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
                            .sum())
                .toList())
        .isEqualTo(kwh(statement(JANUARY).object("period").object("balance")));
  }

  /** Of Ben, Anna and Cleo. */
  private List<Double> households(Function<JsonObject, Double> figure) throws Exception {
    return statement(JANUARY).list("households", figure);
  }

  private void live() throws Exception {
    live(9);
  }

  /** Anna gives more than her part and rebounds, Ben gives half, and Cleo says nothing. */
  private void live(int reports) throws Exception {
    stack.setClock(FEBRUARY);
    report("anna", 0.75, 0);
    pool.report("anna", new SlotReport(DAY.slotStart(50), 6, 0, 0, null));
    report("ben", 1.5, 5);
    eventually(() -> pool.get(DAY, "/delivery").integer("reports") == reports);
  }

  private void report(String asset, double kw, double minutesOutside) throws Exception {
    stack.setClock(FEBRUARY);
    pool.report(
        asset,
        IntStream.range(40, 44)
            .mapToObj(t -> new SlotReport(DAY.slotStart(t), kw, -1, minutesOutside, null))
            .toArray(SlotReport[]::new));
  }

  private void pay(String id, double amount, double percent) throws Exception {
    api.put(
            path + "/months/2026-01/payments/" + id,
            new JsonBuilder().put("amount", amount).put("household_percent", percent))
        .orFail();
  }

  private JsonObject statement(String period) throws Exception {
    return api.get(path + "/statement" + period).orFail();
  }

  private static List<Double> kwh(JsonObject balance) {
    return Stream.of("promised", "delivered", "short", "unmeasured")
        .map(part -> balance.number(part + "_kwh"))
        .toList();
  }
}
