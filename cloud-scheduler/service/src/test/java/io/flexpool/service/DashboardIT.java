package io.flexpool.service;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.message.Setpoints;
import io.flexpool.testing.Chromium;
import io.flexpool.testing.Examples;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogType;

class DashboardIT {
  private static final String SCRIPT = "<script>alert(1)</script>";

  private ChromeDriver browser;

  @BeforeEach
  void open() {
    browser = Chromium.open();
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

      browser.manage().window().setSize(new Dimension(500, 900));
      await()
          .until(
              () ->
                  (Boolean)
                      browser.executeScript(
                          "return document.documentElement.scrollWidth <= innerWidth"));
      browser.findElement(By.linkText(SCRIPT)).click();
      assertThat(find("h1.title").getText()).isEqualTo(SCRIPT);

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

  private WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }
}
