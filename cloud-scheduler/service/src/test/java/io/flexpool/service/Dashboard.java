package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.testing.Chromium;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

/** The dashboard in a real browser, used as a person would. */
final class Dashboard implements AutoCloseable {
  private static final Path AXE = Folders.home().resolve("node_modules/axe-core/axe.min.js");

  private static final AtomicInteger USERS = new AtomicInteger();

  final ChromeDriver browser = Chromium.open();

  Dashboard() {
    resize(1280);
  }

  static void requireAxe() {
    Folders.require(Files.exists(AXE), "axe-core, from npm ci");
  }

  WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  void logIn(String name, String password) {
    type(".login [name=name]", name);
    find(".login [name=password]").sendKeys(password + "\n");
    find("h1.title");
  }

  /** Logs in as a new user, named after their role, at an address after "#/". Returns the name. */
  String open(Stack stack, String role, String address) throws Exception {
    String name = role + USERS.incrementAndGet();
    browser.get(stack.url() + "/#/" + address);
    logIn(name, stack.account("users/" + name, role));
    return name;
  }

  /** Of all that match now. It does not wait for any. */
  List<String> texts(String selector) {
    return ((List<?>)
            browser.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map((each) =>"
                    + " each.textContent)",
                selector))
        .stream().map(String::valueOf).toList();
  }

  void type(String selector, Object text) {
    WebElement input = find(selector);
    input.clear();
    input.sendKeys(text.toString());
  }

  void click(String text) {
    await()
        .ignoreExceptions()
        .atMost(Duration.ofSeconds(40))
        .until(
            () -> {
              WebElement target =
                  browser.findElement(
                      By.xpath(
                          "//*[self::a or self::button or self::option][normalize-space() = \""
                              + text
                              + "\"]"));
              // Notices stay at the top of the window, over whatever is scrolled there.
              browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", target);
              target.click();
              return true;
            });
  }

  void confirm(String text) {
    click(text);
    browser.switchTo().alert().accept();
  }

  void awaitText(String... parts) {
    await()
        .ignoreExceptions()
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(() -> assertThat(find("body").getText()).contains(parts));
  }

  /** Reloads the page until it says something. */
  void reloadUntil(String... parts) {
    await()
        .ignoreExceptions()
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(
            () -> {
              browser.navigate().refresh();
              find("h1.title");
              assertThat(find("main").getText()).contains(parts);
            });
  }

  /**
   * At a desktop's and a phone's width, light and dark: nothing sticks out, and axe-core finds
   * nothing serious.
   */
  void check(String name) throws IOException {
    browser.executeScript("if (!window.axe) {" + Files.readString(AXE) + "}");
    for (int width : new int[] {390, 1280}) {
      resize(width);
      browser.executeCdpCommand(
          "Emulation.setEmulatedMedia",
          Map.of(
              "features",
              List.of(
                  Map.of(
                      "name", "prefers-color-scheme", "value", width < 800 ? "dark" : "light"))));
      await()
          .alias(name + " fits")
          .until(
              () ->
                  (Boolean)
                      browser.executeScript(
                          "return document.documentElement.scrollWidth <= " + width));
      assertThat(
              (List<?>)
                  browser.executeAsyncScript(
                      """
                      axe.run().then((result) => arguments[0](result.violations
                        .filter((each) => ["serious", "critical"].includes(each.impact))
                        .map((each) => each.id + ": " + each.nodes[0].html + " " + each.nodes[0].failureSummary)))
                      """))
          .as("%s at %d", name, width)
          .isEmpty();
      Object height =
          browser.executeScript("scrollTo(0, 0); return document.documentElement.scrollHeight");
      save(
          name + "-" + width + ".png",
          browser.executeCdpCommand(
              "Page.captureScreenshot",
              Map.of(
                  "captureBeyondViewport",
                  true,
                  "clip",
                  Map.of("x", 0, "y", 0, "width", width, "height", height, "scale", 1))));
    }
  }

  void print(String name) throws IOException {
    save(name + ".pdf", browser.executeCdpCommand("Page.printToPDF", Map.of()));
  }

  @Override
  public void close() {
    browser.quit();
  }

  private void resize(int width) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
  }

  private static void save(String name, Map<String, Object> answer) throws IOException {
    Files.write(
        Files.createDirectories(Path.of("target/pages")).resolve(name),
        Base64.getDecoder().decode((String) answer.get("data")));
  }
}
