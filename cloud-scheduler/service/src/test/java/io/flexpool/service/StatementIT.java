package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.SlotReport;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import java.time.Instant;
import java.util.List;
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
            "ben,,1,1.0000,0.5000,0.5000,20,0.20,19.98,EUR,0.0000,0",
            "anna,'=Anna,1,1.0000,1.2500,1.2500,0,0.40,49.96,EUR,0.0000,0",
            "cleo,,1,1.0000,0.0000,0.0000,,0.00,0.00,EUR,0.0000,0");
    assertThat(Stream.of("received", "paid_out", "kept").map(statement::number))
        .containsExactly(99.94, 69.94, 30.0);
    assertThat(statement("?from=2026-01-01&to=2026-01-30").number("received")).isZero();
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
