package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.message.Equipment;
import io.flexpool.message.Messages;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.StatusDetails;
import io.flexpool.message.Topic;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.logging.LogType;

/** Enrolling a fleet, and finding one's way in it, in a browser. */
@Tag("slow")
class FleetPageIT {
  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);
  private final Dashboard page = new Dashboard();
  private final String gateways = "pools/" + pool.id + "/gateways";

  FleetPageIT() throws Exception {}

  @AfterEach
  void leave() {
    page.close();
    pool.close();
  }

  @Test
  void aListIsPreviewedAndItsPasswordsStayInSightUntilTheyAreSaved(@TempDir Path folder)
      throws Exception {
    page.open(stack, "installer", pool.id);
    assertThat(page.find("header").getText())
        .contains("Gateways")
        .doesNotContain("Day", "Settings", "Stop", "Alerts");
    page.click("A list from a file");
    page.type(
        "[name=file]",
        Files.write(
            folder.resolve("homes.csv"),
            IntStream.rangeClosed(1, 30)
                .mapToObj(i -> "h" + i + ";Müller-Bühler " + i + ";Zürich")
                .collect(Collectors.joining("\r", "asset;Bewohnerin;Ort\r", ""))
                .getBytes(Charset.forName("x-MacRoman"))));
    page.click("Enrol");
    page.awaitText("Left out:", "“Ort”");
    page.click("Take the names from “Ort”");
    page.awaitText("h30 Zürich");
    page.click("Take the names from “Bewohnerin”");
    page.awaitText("h30 Müller-Bühler 30");
    page.check("enrolment-preview");
    assertThat(stack.api().get(gateways).orFail().integer("total")).isZero();

    page.click("Enrol 30 gateways");
    page.awaitText("Download gateways.zip", "of 30");
    assertThat(
            page.browser.executeScript(
                "scrollTo(0, 1e6); const box = arguments[0].getBoundingClientRect(); return box.top"
                    + " >= 0 && box.bottom <= innerHeight",
                page.find("#secrets")))
        .isEqualTo(true);
    page.click("Müller-Bühler 1");
    page.awaitText("Download gateways.zip", "never connected", "It cannot be checked from here.");
    page.browser.navigate().refresh();
    page.awaitText("Download gateways.zip", "Ask the installer");
    page.check("installers-building");
    page.confirm("I have saved it");

    page.click("Gateways");
    page.click("A list, typed or pasted");
    page.type("[name=list]", "asset\nh31\nh30");
    page.click("Enrol");
    page.awaitText("it is enrolled already", "1 gateway cannot be enrolled, so none is.");
    assertThat(page.find("body").getText()).doesNotContain("gateways.zip", "Enrol 2 gateways");
    assertThat(page.browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
  }

  @Test
  void aRevokedIdGoesToANewHouseholdWithoutTheOldOnesData() throws Exception {
    pool.enrol("flat7", "Family Former");
    pool.report("flat7", new SlotReport(Stack.NOON.minusSeconds(900), 3.21, 0, 0, null));
    eventually(() -> stack.api().get(gateways + "/flat7/data").body().contains("3.21"));
    stack.api().send("DELETE", gateways + "/flat7?immediately=true", "").orFail();
    pool.offer(DAY, "flat7");
    eventually(() -> stack.api().get("refusals").body().contains("flat7"));

    page.open(stack, "operator", pool.id + "//gateways");
    page.type("[name=asset]", "flat7");
    page.type("[name=name]", "Family Next");
    page.click("Enrol");
    page.awaitText("was revoked", "goes to a new household");
    page.click("Enrol 1 gateway");
    page.awaitText("flat7 is enrolled");
    assertThat(stack.api().get(gateways + "/flat7/data").body())
        .contains("Family Next")
        .doesNotContain("3.21", "Former");
    assertThat(stack.api().get(gateways + "/flat7-former/data").body())
        .contains("3.21", "Family Former");

    page.click("Family Former");
    page.confirm("Erase its data");
    page.click("Family Next");
    page.confirm("Revoke");
    page.awaitText("Erase its data");
    pool.offer(DAY, "flat7");
    stack.api().send("DELETE", gateways + "/flat7?immediately=true", "").orFail();
    eventually(() -> stack.api().get("refusals").body().contains("/flat7/"));
    page.confirm("Erase its data");
    page.awaitText("No gateway found.");
    eventually(() -> stack.tablesThatHold("flat7|Family (Former|Next)").isEmpty());
  }

  @Test
  void eachHomeThatNeedsAttentionSaysWhySinceWhenAndWhatToDo() throws Exception {
    send(status("spent", "write_budget", "0.3.0"));
    send(status("away", "ok", "0.3.0"));
    send(status("old", "ok", "0.1.0-SNAPSHOT"));
    send(
        new Status(
            "resting",
            true,
            "offering",
            0,
            true,
            0,
            "",
            "ok",
            new Equipment("0.3.0", "idm", ""),
            new StatusDetails(Stack.NOON.plus(Duration.ofDays(2)), 0, null, true, null)));
    eventually(() -> stack.api().get(gateways).orFail().integer("total") == 4);
    page.open(stack, "viewer", pool.id + "//gateways");
    page.awaitText("away offering");

    stack.setClock(Stack.NOON.plusSeconds(300));
    send(Status.offline("away"));
    // The page refreshes by itself.
    page.awaitText("away offline");
    assertThat(row("away")).contains("Last contact 21 Jan 2026, 12:05.", "Ask the household");
    assertThat(row("resting"))
        .contains("opted out", "Since 21 Jan 2026, 12:00. Until 23 Jan 2026, 12:00.");
    assertThat(row("spent"))
        .contains("Since 21 Jan 2026, 12:00.")
        .doesNotContain("write_budget", "offering");
    page.check("attention");
    page.click("Those that are behind");
    await().untilAsserted(() -> assertThat(names()).containsExactly("old"));
    assertThat(row("old")).contains("behind");
  }

  @Test
  void theListIsSearchedAsPeopleWriteAndKeepsItsFilter() throws Exception {
    List<String> names = new ArrayList<>(List.of("Zeller", "Öztürk", "Oberli", "Pauli", "Ärni"));
    IntStream.rangeClosed(1, 15).forEach(i -> names.add("Mill Lane " + i));
    for (int i = 0; i < names.size(); i++) {
      pool.enrol("h" + i, names.get(i));
      send(status("h" + i, i == 0 ? "frozen_sensor" : "ok", "0.3.0"));
    }
    send(Status.offline("h3"));
    eventually(() -> stack.api().get(gateways + "?attention=true").orFail().integer("total") == 2);
    page.open(stack, "viewer", pool.id + "//gateways");

    page.click("Name");
    await()
        .untilAsserted(
            () -> assertThat(names()).hasSize(15).startsWith("Ärni", "Mill Lane 1", "Mill Lane 2"));
    assertThat(
            page.browser.executeScript(
                "return arguments[0].scrollHeight - arguments[0].clientHeight",
                page.find(".scroll")))
        .as("hidden rows")
        .isEqualTo(0L);
    page.click("Next");
    await()
        .untilAsserted(
            () ->
                assertThat(names())
                    .containsExactly("Mill Lane 15", "Oberli", "Öztürk", "Pauli", "Zeller"));
    for (List<String> search :
        List.of(
            List.of("frozen sensor", "Zeller"),
            List.of("offline", "Pauli"),
            List.of("öztürk", "Öztürk"))) {
      page.type("[name=search]", search.get(0));
      await().untilAsserted(() -> assertThat(names()).containsExactly(search.get(1)));
    }

    page.click("Öztürk");
    page.awaitText("Comfort and limits");
    page.browser.navigate().back();
    await().untilAsserted(() -> assertThat(names()).containsExactly("Öztürk"));
    assertThat(page.find("[name=search]").getDomProperty("value")).isEqualTo("öztürk");
    assertThat(
            stack
                .api()
                .get(page.find("a[download]").getDomAttribute("href"))
                .body()
                .strip()
                .lines())
        .hasSize(2)
        .last()
        .asString()
        .contains("Öztürk");
  }

  private static Status status(String asset, String health, String version) {
    return new Status(
        asset,
        true,
        "offering",
        0,
        false,
        0,
        "",
        health,
        new Equipment(version, "idm", "sg_ready/none"));
  }

  private void send(Status status) {
    pool.gateways.send(
        pool.topic(status.asset(), Topic.Kind.STATUS), Messages.STATUS.encode(status));
  }

  private String row(String name) {
    return page.browser.findElement(By.xpath("//tr[td/a = '" + name + "']")).getText();
  }

  private List<String> names() {
    return page.texts("tbody td:first-child");
  }
}
