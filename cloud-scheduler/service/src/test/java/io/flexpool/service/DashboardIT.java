package io.flexpool.service;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.GridLimit;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.protocols.play.PlayedDso;
import io.flexpool.protocols.play.PlayedVtn;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.SigningKey;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogType;

@Tag("slow")
class DashboardIT {
  private static final String SCRIPT = "<script>alert(1)</script>";

  private Dashboard page;
  private ChromeDriver browser;

  @BeforeEach
  void open() {
    page = new Dashboard();
    browser = page.browser;
  }

  @AfterEach
  void close() {
    if (browser != null) {
      browser.quit();
    }
  }

  @Test
  void anOperatorUploadsPreviewsCommitsAndStops(@TempDir Path folder) throws Exception {
    Stack stack = Stack.shared();
    try (TestPool pool = new TestPool(stack)) {
      pool.enrol("a", SCRIPT);
      pool.enrol("b", "=1+1");
      pool.offer(DAY, "a", "b");
      pool.awaitOffers(DAY, 2);
      Path load =
          Files.writeString(
              folder.resolve("load.csv"),
              Examples.powerCsv(DAY.start(), Examples.block(96, 72, 76, 10)));

      browser.get(stack.url() + "/#/" + pool.id + "/2026-01-22/request");
      find("[name=name]").sendKeys("olivia");
      find("[name=password]").sendKeys(stack.account("users/olivia", "operator") + "\n");
      find("#file").sendKeys(load.toString());
      find("[name=target_kw]").sendKeys("5");
      find("#uploaded button").click();
      WebElement commit = find("#commit");
      assertThat(find("main").getText()).contains("8.0 kW");
      assertThat(pool.get(DAY, "").has("plan_revision")).isFalse();

      commit.click();
      find(".timeline .bar");
      assertThat(pool.awaitSetpoints("a", any -> true).activations()).hasSize(1);
      assertThat(find("main").getText()).contains("2.0 kWh", SCRIPT, "=1+1");
      assertThat(stack.api().get(pool.path(DAY, "/buildings.csv")).body())
          .contains("b,'=1+1,", SCRIPT);
      assertThat(stack.api().get("pools/" + pool.id + "/gateways.csv").body()).contains("b,'=1+1,");

      browser.findElement(By.linkText(SCRIPT)).click();
      await().ignoreExceptions().until(() -> find("h1.title").getText().equals(SCRIPT));

      find("#stop").click();
      browser.switchTo().alert().accept();
      find("#stopped");
      assertThat(pool.awaitSetpoints("a", Setpoints::stopped).activations()).isEmpty();
      assertThat(stack.api().get("audit?limit=1&pool=" + pool.id).body())
          .contains("olivia", "stop");
      assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }
  }

  @Test
  void theGridOperatorsBlockShowsWithItsTimesAndIsNoDelivery() throws Exception {
    Dashboard.requireAxe();
    Stack stack = Stack.shared();
    try (TestPool pool = new TestPool(stack)) {
      pool.enrol("a", "Chalet");
      pool.offer(DAY, "a");
      pool.awaitOffers(DAY, 1);
      pool.follow(DAY, 72, 75, -1).orFail();
      pool.plan(DAY).orFail();
      stack.setClock(DAY.end());
      pool.report(
          "a",
          new SlotReport(DAY.slotStart(72), 1, -1, 0, null),
          new SlotReport(
              DAY.slotStart(73),
              0.3,
              -0.3,
              0,
              "grid_limit",
              Double.NaN,
              new GridLimit(DAY.slotStart(73).plusSeconds(300), DAY.slotStart(74), 0)),
          new SlotReport(
              DAY.slotStart(74),
              0,
              0,
              0,
              "grid_limit",
              Double.NaN,
              new GridLimit(DAY.slotStart(74), DAY.slotStart(75), 0)));
      TestPool.eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 3);

      JsonObject delivery = pool.get(DAY, "/delivery");
      assertThat(List.of(delivery.number("delivered_kwh"), delivery.number("unreported_kwh")))
          .containsExactly(0.25, 0.5);
      JsonObject limited = delivery.list("slots", slot -> slot).get(73);
      assertThat(limited.number("measured_kw")).isEqualTo(0.3);
      assertThat(limited.has("net_effect_kw")).isFalse();
      assertThat(stack.api().get("pools/" + pool.id + "/gateways/a/data").body())
          .contains("grid_limit\":{");

      browser.get(stack.url() + "/#/" + pool.id + "/2026-01-22/building/a");
      page.logIn("greta", stack.account("users/greta", "viewer"));
      page.awaitText("Limited by the grid operator", "18:20 to 18:45: blocked");
      page.check("grid-limit");
    }
  }

  @Test
  void anOperatorAddsALimitSeesThatItIsNotMetAndWithdrawsIt(@TempDir Path folder) throws Exception {
    Stack stack = Stack.shared();
    try (TestPool pool = new TestPool(stack)) {
      pool.offer(DAY, "a", "b");
      pool.awaitOffers(DAY, 2);
      Path limit =
          Files.writeString(
              folder.resolve("limit.csv"),
              Examples.powerCsv(DAY.start(), Examples.block(96, 72, 76, -9).map(kw -> 10 + kw)));

      browser.get(stack.url() + "/#/" + pool.id + "/2026-01-22/request");
      find("[name=name]").sendKeys("oscar");
      find("[name=password]").sendKeys(stack.account("users/oscar", "operator") + "\n");
      find("option[value=limit]").click();
      find("#file").sendKeys(limit.toString());
      find("#uploaded [name=id]").sendKeys("grid");
      find("#uploaded button").click();
      WebElement commit = find("#commit");
      assertThat(find("main").getText()).contains("The request grid would fall short by 1.0 kWh.");
      commit.click();
      WebElement withdraw = find("button.withdraw");
      assertThat(find("main").getText()).contains("The request grid is not met");

      withdraw.click();
      browser.switchTo().alert().accept();
      assertThat(find("td .pill.soft").getText()).isEqualTo("withdrawn");
      assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }
  }

  @Test
  void anOperatorSetsUpContractsApprovesAnEventAndSeesItsDelivery(@TempDir Path folder)
      throws Exception {
    Dashboard.requireAxe();
    Stack stack = Stack.shared();
    try (TestPool pool = new TestPool(stack);
        PlayedVtn vtn = new PlayedVtn()) {
      pool.offer(DAY, "a", "b");
      stack.setClock(DAY.start());
      vtn.put(
          "e", PlayedVtn.event(DAY.slotStart(68), "PT2H", "SIMPLE", 1).put("eventName", SCRIPT));
      JsonObject login = JsonSource.parseOwn(vtn.contract("3.1.0", new JsonBuilder()).toString());
      browser.get(stack.url() + "/#/" + pool.id + "/2026-01-22/grid");
      page.logIn("gita", stack.account("users/gita", "operator"));

      fillContract(
          Map.of(
              "id",
              "north",
              "url",
              login.text("url"),
              "max_kw",
              "5",
              "levels",
              "2 3 4",
              "client_id",
              "pool",
              "client_secret",
              login.text("client_secret"),
              "poll_seconds",
              "1"));
      find("[name=needs_approval] [value=true]").click();
      page.click("Save the contract");
      page.reloadUntil("1 request for you to approve");
      page.click("Test the connection");
      page.awaitText("Logged in. Programs: Congestion");

      find("#new-contract [value='uftp-3.1.0']").click();
      fillContract(
          Map.of(
              "id",
              "south",
              "url",
              login.text("url"),
              "max_kw",
              "5",
              "key",
              Files.writeString(folder.resolve("key"), SigningKey.generate().secret()).toString(),
              "uftp.own_domain",
              "pool.example",
              "uftp.peer_domain",
              "south.example",
              "uftp.peer_key",
              SigningKey.generate().publicKey(),
              "uftp.congestion_point",
              "ean.123456789012",
              "uftp.price_per_kwh",
              "1",
              "uftp.household_percent",
              "50"));
      find("#new-contract [name=enabled] [value=false]").click();
      find("#new-contract [name=convention] [value=specification]").click();
      find("#new-contract button").click();
      page.awaitText("Give the operator our public key");
      page.check("grid");

      page.click(SCRIPT);
      page.awaitText("Draw 2 kW less.");
      vtn.put(
          "e", PlayedVtn.event(DAY.slotStart(68), "PT2H", "SIMPLE", 2).put("eventName", SCRIPT));
      TestPool.eventually(
          () ->
              stack
                  .api()
                  .get("pools/" + pool.id + "/contracts/north/conversations")
                  .body()
                  .contains("Draw 3 kW less."));
      page.click("Approve");
      page.awaitText("this has changed since it was shown", "Draw 3 kW less.");
      assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
          .singleElement()
          .asString()
          .contains("409");
      page.click("Approve");
      // The page refreshes by itself.
      page.awaitText(
          "Asked 6.0 kWh. Promised 4.0 kWh. The pool did not promise 2.0 kWh.",
          "Nothing is measured yet");
      page.check("conversation");
      stack.setClock(DAY.end());
      page.click("The statement");
      page.awaitText("Delivered\n–\nnothing is measured yet");
      assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
      stack.api().send("DELETE", "pools/" + pool.id + "/contracts/north", "");
    }
  }

  @Test
  void anOperatorSendsAStuckAcceptanceAgainAndFollowsTheOrderToItsPayment() throws Exception {
    Dashboard.requireAxe();
    Stack stack = Stack.shared();
    try (TestPool pool = new TestPool(stack);
        PlayedDso dso = new PlayedDso(pool.id + ".example", DAY.zone())) {
      pool.offer(DAY, "a", "b", "c", "d", "e", "f");
      pool.awaitOffers(DAY, 6);
      stack.setClock(Stack.NOON.plusSeconds(60));
      String contract = "pools/" + pool.id + "/contracts/south";
      stack
          .api()
          .put(
              contract,
              dso.contract(new JsonBuilder().put("price_per_kwh", 1).put("prognoses", false))
                  .put("max_kw", 2))
          .orFail();
      Element request = dso.request(Stack.NOON, DAY, 68, 72, -2000);
      dso.send(stack.url(), request);
      TestPool.eventually(() -> dso.received("FlexOffer", request).size() == 1);
      Element order = dso.order(Stack.NOON, dso.received("FlexOffer", request).get(0));
      dso.answerWith(400);
      dso.send(stack.url(), order);
      browser.get(stack.url() + "/#/" + pool.id + "/2026-01-22/grid");
      page.logIn("gina", stack.account("users/gina", "operator"));

      page.awaitText("a message that the operator has not got", "ordered, but stuck");
      page.click("Order " + order.text("OrderReference"));
      page.awaitText("Our FlexOrderResponse has not reached the operator", "2.0 kWh for 2.00 EUR");
      page.check("stuck-order");
      dso.answerWith(200);
      page.click("Send again");
      TestPool.eventually(() -> dso.received("FlexOrderResponse", order).size() == 1);

      stack.setClock(DAY.plusDays(15).start());
      page.click("Statement");
      page.awaitText("1 order without a settlement");
      page.confirm("Close the month");
      page.awaitText("Reopen the month");
      dso.send(
          stack.url(),
          dso.settlement(
              DAY.end(), order, SlotValues.constant(96, 12), SlotValues.constant(96, 10)));
      page.reloadUntil("February 2026");
      page.check("statement-with-order");
      page.click("February 2026");
      page.awaitText("for 2026-01, which was closed");
      for (String expected : List.of("Of 9.00 EUR", "has a payment '2026/10-001' already")) {
        page.type("[name=id]", "2026/10-001");
        page.type("[name=amount]", "7");
        page.type("[name=household_percent]", 0);
        page.click("Enter payment");
        page.awaitText(expected);
      }
      stack.api().send("DELETE", contract, "");
    }
  }

  private void fillContract(Map<String, String> values) {
    values.forEach((name, value) -> page.type("#new-contract [name='" + name + "']", value));
  }

  private WebElement find(String selector) {
    return page.find(selector);
  }
}
