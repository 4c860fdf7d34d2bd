package io.flexpool.service;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;

/** What every page shares: its address, its refresh, its forms and its errors. */
@Tag("slow")
class PageStateIT {
  private final Stack stack = Stack.shared();
  private final TestPool first = new TestPool(stack);
  private final TestPool pool = new TestPool(stack);
  private final Dashboard page = new Dashboard();

  PageStateIT() throws Exception {}

  @AfterEach
  void leave() {
    page.close();
    first.close();
    pool.close();
  }

  @Test
  void noPoolEverStandsInForAnother() throws Exception {
    page.open(stack, "operator", pool.id + "//gateways");
    page.click("flexpool");
    page.awaitText("Set up " + pool.id);

    page.click("New pool…");
    page.awaitText("Set up a pool");
    assertThat(page.texts("#stop")).isEmpty();
    page.click("flexpool");
    page.awaitText("Choose a pool", first.id);
    assertThat(page.texts("#stop")).isEmpty();
    page.check("pools");

    stack.api().post(pool.stopPath()).orFail();
    TestPool.eventually(() -> stack.api().send("DELETE", "pools/" + pool.id, "").status() == 204);
    page.browser.get(stack.url() + "/#/" + pool.id + "//day");
    page.awaitText("There is no pool " + pool.id);
    assertThat(page.texts("#stop, .withdraw")).isEmpty();
  }

  @Test
  void aRefreshKeepsTheFocusAndWhatWasTyped() throws Exception {
    page.open(stack, "operator", pool.id + "//setup");
    page.type("[name=asset]", "half-ty");
    pool.enrol("a", "Chalet");
    page.awaitText("1 gateway enrolled");
    page.browser.switchTo().activeElement().sendKeys("ped");
    assertThat(page.find("[name=asset]").getDomProperty("value")).isEqualTo("half-typed");

    page.click("Day");
    page.awaitText("Chalet");
    WebElement date = page.find("input[type=date]");
    page.browser.executeScript("arguments[0].focus()", date);
    pool.enrol("b", "Villa");
    page.awaitText("Villa");
    assertThat(page.browser.switchTo().activeElement()).isEqualTo(date);

    page.click("Settings");
    page.type("[name=issuer]", "Valley Power");
    page.type("[name=confidence]", "0.8\n");
    page.awaitText("Saved.");
    assertThat(page.find("[name=issuer]").getDomProperty("value")).isEqualTo("Valley Power");
  }

  @Test
  void settingsSayWhatIsCoveredAndErrorsAreInThePagesWords(@TempDir Path folder) throws Exception {
    page.open(stack, "operator", pool.id + "//settings");
    page.awaitText("No coming day has weather yet.", "No coming day has prices yet.");

    upload(0, folder, hourly("time,outdoor_c,ghi_w_m2", ",1,0", 18));
    assertThat(page.find("#error").getText()).doesNotContain("slots").contains("2026-01-22");
    upload(0, folder, hourly("time,outdoor_c,ghi_w_m2", ",1,0", 49));
    page.awaitText("Took the weather of 2 days");
    upload(1, folder, hourly("time,North EUR/MWh,South EUR/MWh", ",80,90", 24));
    assertThat(page.find("#error").getText())
        .contains("the option “Column”")
        .doesNotContain("--", "column=");
    page.browser.navigate().refresh();
    page.awaitText("Weather from a file covers 22 Jan 2026 to 23 Jan 2026.");
    assertThat(page.find("[name=source]").getDomProperty("value")).isEqualTo("file");

    page.browser.executeCdpCommand("Network.enable", Map.of());
    page.browser.executeCdpCommand("Network.setBlockedURLs", Map.of("urls", List.of("*/api/*")));
    page.type("[name=issuer]", "Valley Power\n");
    page.awaitText(
        "The service cannot be reached.", "It is not known whether your change was made.");
    assertThat(page.find("[name=issuer]").getDomProperty("value")).isEqualTo("Valley Power");
  }

  @Test
  void theLogTellsChangesOfAccessApart() throws Exception {
    String operator = page.open(stack, "operator", pool.id + "//access");
    page.type("#users > form [name=pools]", pool.id);
    page.type("#users [name=name]", "Aaron\n");
    page.awaitText("The password of Aaron");
    page.find("[aria-label='Role of Aaron'] [value=installer]").click();
    TestPool.eventually(() -> stack.api().get("audit?limit=1").body().contains("change_rights"));
    page.type("#pools-users-Aaron input", pool.id + ", " + first.id + "\n");
    page.awaitText("Aaron now has rights in");
    page.check("access-with-pools");
    page.browser.findElement(By.xpath("//tr[td = 'Aaron']//button[. = 'New password']")).click();
    page.browser.switchTo().alert().accept();
    TestPool.eventually(() -> stack.api().get("audit?limit=1").body().contains("reset_password"));
    stack.api().send("POST", "session", "{\"name\": \"Aaron\", \"password\": \"a guess\"}");

    page.click("Log");
    page.awaitText("Audit trail of the service");
    // Other tests' pools write to the same log.
    StringBuilder log = new StringBuilder(page.find("main").getText());
    while (!log.toString().contains("add user\nusers/Aaron")) {
      List<String> before = page.texts(".pager");
      page.browser.findElement(By.xpath("(//button[. = 'Next'])[last()]")).click();
      await().ignoreExceptions().until(() -> !page.texts(".pager").equals(before));
      log.append(page.find("main").getText());
    }
    assertThat(log)
        .contains(
            "Aaron login failed\nwrong password",
            operator + " reset password\nusers/Aaron",
            "change rights\nusers/Aaron as installer of " + pool.id + " (was viewer",
            "add user\nusers/Aaron as viewer of " + pool.id);
  }

  @Test
  void aViewerIsShownNoFormThatChangesAnything() throws Exception {
    pool.enrol("a", "Chalet");
    pool.station("north", 100);
    pool.steer(DAY, "a");
    page.open(stack, "viewer", pool.id);

    for (String name :
        List.of(
            "day",
            "building/a",
            "load",
            "load/north",
            "month",
            "statement",
            "grid",
            "audit",
            "alerts",
            "settings",
            "setup",
            "request",
            "access",
            "gateways")) {
      page.browser.get(stack.url() + "/#/" + pool.id + "/2026-01-22/" + name);
      page.browser.navigate().refresh();
      page.find("h1.title");
      assertThat(page.texts("button, #error"))
          .as(name)
          .isSubsetOf("Log out", "Previous", "Next", "‹", "›", "Print", "Show");
    }
  }

  private void upload(int form, Path folder, String text) throws IOException {
    page.browser.findElements(By.cssSelector("option[value=file]")).get(form).click();
    WebElement file = page.browser.findElements(By.cssSelector("[name=file]")).get(form);
    file.sendKeys(Files.writeString(Files.createTempFile(folder, "", ".csv"), text).toString());
    page.click(form == 0 ? "Set the weather" : "Set the prices");
  }

  private static String hourly(String header, String cells, int hours) {
    return IntStream.range(0, hours)
        .mapToObj(hour -> DAY.slotStart(4 * hour) + cells)
        .collect(Collectors.joining("\n", header + "\n", ""));
  }
}
