package io.flexpool.service;

import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.message.Equipment;
import io.flexpool.message.Messages;
import io.flexpool.message.Report;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.logging.LogType;

/**
 * From an empty serve to a month's statement, by the browser and the gateways' messages alone.
 * Pictures of each page go to target/pages.
 */
@Tag("slow")
class PilotIT {
  private final int port = Mosquitto.freePort();
  private final Map<String, Peer> gateways = new TreeMap<>();
  private Process serve;
  private Dashboard page;

  @TempDir Path folder;

  PilotIT() throws IOException {}

  @AfterEach
  void stop() throws InterruptedException {
    gateways.values().forEach(Peer::close);
    if (page != null) {
      page.close();
    }
    if (serve != null) {
      serve.destroy();
      serve.waitFor();
    }
  }

  @Test
  void anOperatorRunsAPilot() throws Exception {
    Dashboard.requireAxe();
    page = new Dashboard();
    page.browser.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
    String password = serve();
    page.browser.get("http://127.0.0.1:" + port);
    page.check("login");
    page.logIn("admin", password);

    setUp();
    plan();
    deliver();
    settle();
    manage();

    assertThat(page.browser.manage().logs().get(LogType.BROWSER).getAll())
        .singleElement()
        .asString()
        .contains("users/admin", "409");
  }

  private String serve() throws IOException {
    Path log = folder.resolve("log");
    serve =
        new ProcessBuilder(
                "env",
                "-u",
                "FLEXPOOL_ADMIN_TOKEN",
                "FLEXPOOL_SIMULATED_CLOCK=" + DAY.slotStart(-32),
                "FLEXPOOL_PLANNING_CATCH_UP=0s",
                "JAVA_TOOL_OPTIONS=-XX:TieredStopAtLevel=1",
                Folders.launcher().toString(),
                "serve",
                "--port",
                "" + port,
                "--mqtt-port",
                "0",
                "--data-dir",
                folder.resolve("data").toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    TestPool.eventually(() -> Files.readString(log).contains("is ready"));
    return first("as admin with the password (\\w+)", Files.readString(log));
  }

  private void setUp() throws Exception {
    page.type("[name=id]", "valley");
    page.type("[name=zone]", "Europe/Zurich");
    page.check("new-pool");
    page.click("Create the pool");

    page.click("A file of the coming days");
    page.type(
        "[name=file]",
        Files.writeString(
            folder.resolve("weather.csv"),
            IntStream.range(0, 60)
                .mapToObj(hour -> DAY.slotStart(4 * hour - 8) + ",1,0")
                .collect(Collectors.joining("\n", "time,outdoor_c,ghi_w_m2\n", ""))));
    page.click("Set the weather");
    page.awaitText("Took the weather of 2 days");
    page.click("Cut the peak");
    page.type("[name=target_kw]", 100);
    page.click("Set the objective");
    page.awaitText("Saved.", "it cuts only the peak of its own heat pumps");

    page.click("A list, typed or pasted");
    page.type(
        "[name=list]", "asset,name\nh1,Mill Lane 1\nh2,<b>Mill Lane 2</b>\nh3,The old school");
    page.click("Enrol");
    page.click("Enrol 3 gateways");
    page.click("Download gateways.zip");
    page.check("setup");
    page.click("I have saved it");
    try (ZipFile zip = new ZipFile(downloaded("gateways.zip").toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        connect(new String(zip.getInputStream(entry).readAllBytes(), UTF_8));
      }
    }
    page.reloadUntil("3 gateways enrolled, 3 online", "3 offers came back");
  }

  /** It answers the forecast with an offer. */
  private void connect(String config) throws InterruptedException {
    Function<String, String> key = name -> first("\n" + name + " = \"(.*)\"", config);
    String asset = key.apply("asset");
    Peer gateway =
        new Peer(
            new Broker(
                URI.create(key.apply("url")), key.apply("username"), key.apply("password"), null),
            Topic.forecast("valley"));
    gateways.put(asset, gateway);
    gateway.send(
        new Topic("valley", asset, Topic.Kind.STATUS).name(),
        Messages.STATUS.encode(
            new Status(
                asset,
                true,
                "offering",
                0,
                false,
                0,
                "",
                "ok",
                new Equipment("0.1.0", "luxtronik", "power_limit/temperature_offset"))));
    gateway.send(
        new Topic("valley", asset, Topic.Kind.OFFER).name(),
        Messages.OFFER.encode(Examples.offer(asset, gateway.next().as(Messages.FORECAST).day())));
  }

  private void plan() throws IOException {
    page.click("Settings");
    page.awaitText("Settings of valley");
    page.browser.findElements(By.cssSelector("option[value=file]")).get(1).click();
    page.browser
        .findElements(By.cssSelector("[name=file]"))
        .get(1)
        .sendKeys(
            Files.writeString(
                    folder.resolve("prices.csv"),
                    Examples.powerCsv(
                            DAY.start(), Examples.block(96, 68, 76, 200).map(price -> 100 + price))
                        .replace("kw", "price EUR/MWh"))
                .toString());
    page.click("Set the prices");
    page.awaitText("Took the prices of 1 day");
    page.check("settings");

    page.click("The steps of its set-up");
    page.click("Add a request for tomorrow");
    page.type("#typed [name=kw]", 3);
    page.click("Preview");
    page.awaitText("Would promise\n6.0 kWh");
    page.check("request");
    page.click("Commit and send to the buildings");
    page.awaitText("Promised\n6.0 kWh", "less-1700-1900", "<b>Mill Lane 2</b>");
  }

  private void deliver() throws Exception {

    setClock("2026-02-02T08:00:00Z");
    gateways.forEach(
        (asset, gateway) ->
            gateway.send(
                new Topic("valley", asset, Topic.Kind.REPORT).name(),
                Messages.REPORT.encode(
                    new Report(
                        asset,
                        IntStream.range(0, 96)
                            .mapToObj(
                                t ->
                                    new SlotReport(
                                        DAY.slotStart(t),
                                        t < 68 || t >= 84
                                            ? 2
                                            : t >= 76 ? 2.5 : asset.equals("h3") ? 1.5 : 1,
                                        0,
                                        0,
                                        null))
                            .toList()))));
    page.click("Day");
    page.reloadUntil("Delivered\n5.0 kWh", "Short\n1.0 kWh");
    page.check("day");
    page.click("The old school");
    page.awaitText("Delivered\n1.00 kWh");
    page.check("building");

    page.click("Trends");
    page.awaitText("January 2026", "Delivered\n5.0 kWh");
    page.check("month");
    page.click("Week");
    page.awaitText("The week from 19 Jan 2026", "Delivered\n5.0 kWh");
    page.click("Season");
    page.awaitText("The season 2025/26", "Delivered\n5.0 kWh");
  }

  private void settle() throws IOException {
    page.click("Statement");
    page.awaitText("provisional");
    page.type("[name=id]", "invoice-17");
    page.type("[name=amount]", "100.01");
    page.type("[name=household_percent]", 80);
    page.click("Enter payment");
    page.awaitText("households get 80.01 and the aggregator keeps 20.00");
    page.check("statement");
    page.click("Close the month");
    page.awaitText(
        "Reopen the month",
        "17:00–19:00 follow 6.000 5.000 1.000 0.000",
        "The pool 3 5.000 0.000 5.000 0 1.20 80.01");
    page.print("statement");
    page.find("a[href*='households.csv']").click();
    assertThat(downloaded("valley-2026-01-01-2026-01-31-households.csv"))
        .content()
        .contains("The old school,1,2.0000,1.0000,1.0000,0,0.20,16.00,EUR");
    page.click("The old school");
    page.awaitText("Statement for The old school", "Payment\n16.00 EUR");
    page.awaitText(
        "Your tariff is not known to us",
        "You delivered 1.000 of all households' 5.000 kWh, so your share is 16.00 EUR.");
    page.check("household-statement");

    page.click("Statement");
    page.confirm("Reopen the month");
    page.awaitText("provisional");
    page.click("Settings");
    page.click("By time of use");
    page.type("[name=from]", "01012026");
    page.type("[name=price_per_kwh]", "0.3");
    page.type("[name=hours1]", "17:00-19:00");
    page.type("[name=price1]", "0.45");
    page.click("Save the tariff");
    page.awaitText("The tariff is saved.", "0.3 EUR per kWh, but 0.45 from 17:00 to 19:00");
    page.type("[name=issuer]", "Valley Power <b>");
    page.click("Is made up before payments are shared");
    page.click("Save for statements");
    page.awaitText("Saved.");
    page.check("tariffs");
    page.click("Statement");
    page.click("The old school");
    page.awaitText(
        "Issued by Valley Power <b>",
        "estimated at your tariff",
        "Your tariff is 0.3 EUR per kWh, but 0.45");
    page.check("household-statement-with-tariff");
  }

  private void manage() throws IOException {
    page.click("Gateways");
    page.click("Delivery, lowest first");
    await()
        .ignoreExceptions()
        .until(() -> page.find("tbody tr").getText().matches("The old school.* 50 %"));
    page.check("gateways");
    page.click("Log");
    page.awaitText("close month");
    page.check("log");

    page.click("Access");
    page.confirm("Delete");
    page.awaitText("admin is the last operator");
    page.type("#users [name=name]", "vera\n");
    String password = page.find("#secrets code").getText();
    page.check("access");
    page.click("I have saved it");
    page.click("Log out");
    page.logIn("vera", password);
    page.click("vera");
    page.type("[name=current_password]", password);
    page.type("[name=new_password]", "one of her own");
    page.click("Change");
    page.awaitText("Your password is changed.");
    page.check("account");
  }

  private void setClock(String now) {
    page.click("Settings");
    page.type("[name=now]", now);
    page.click("Set the clock");
    page.awaitText("The clock is set.");
  }

  private Path downloaded(String name) {
    await().until(() -> Files.exists(folder.resolve(name)) && Files.size(folder.resolve(name)) > 0);
    return folder.resolve(name);
  }

  private static String first(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().findFirst().orElseThrow().group(1);
  }
}
