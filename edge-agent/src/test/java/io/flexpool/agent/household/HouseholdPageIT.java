package io.flexpool.agent.household;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.control.Command;
import io.flexpool.testing.Chromium;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;

/** The page in Chromium, at a phone's width. Pictures of it are left in target/. */
class HouseholdPageIT {
  private ChromeDriver browser;

  @AfterEach
  void close() {
    if (browser != null) {
      browser.quit();
    }
  }

  @Test
  void anOccupantLogsInReadsTheDayAndTakesABreak() throws IOException {
    browser = Chromium.open();
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 1500, "deviceScaleFactor", 1, "mobile", true));
    try (Home home = new Home()) {
      browser.get(home.url);
      browser.findElement(By.id("code")).sendKeys("123456\n");
      assertThat(text(".alert")).isEqualTo("That code is not right.");
      browser.findElement(By.id("code")).sendKeys(Home.CODE + "\n");

      assertThat(text("#now")).contains("Heating less", "Electricity is scarce");
      assertThat(text("#today ul").lines())
          .containsExactly(
              "03:30–05:30 storing warmth", "09:00–11:00 heating less", "17:30–19:30 heating less");
      assertThat(text("#shifted dd")).isEqualTo("1.0 kWh");
      assertThat(text("#comfort")).contains("19.0 to 24.0 °C");
      look("en");
      browser.findElement(By.linkText("Deutsch")).click();
      assertThat(text("html[lang=de] #shifted dd")).isEqualTo("1,0 kWh");
      look("de");

      browser.findElement(By.linkText("Français")).click();
      press("Pas aujourd’hui");
      press("Participer à nouveau");
      browser.findElement(By.cssSelector("form[action='/not-today']"));
      assertThat(home.gateway.status().optedOut()).isFalse();

      browser.executeScript("document.getElementById('until').value = '2026-02-03'");
      press("Enregistrer");
      browser.findElement(By.cssSelector("form[action='/resume']"));
      assertThat(text("#now")).contains("En pause", "3 février 2026 à 24:00");
      look("fr");
      home.gateway.cycle();
      assertThat(home.gateway.command()).isEqualTo(Command.NORMAL);
    }
  }

  private String text(String selector) {
    return browser.findElement(By.cssSelector(selector)).getText();
  }

  private void press(String label) {
    browser.findElement(By.xpath("//button[.='" + label + "']")).click();
  }

  private void look(String name) throws IOException {
    assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
        .isLessThanOrEqualTo(360);
    Files.write(
        Path.of("target", "household-" + name + ".png"), browser.getScreenshotAs(OutputType.BYTES));
  }
}
