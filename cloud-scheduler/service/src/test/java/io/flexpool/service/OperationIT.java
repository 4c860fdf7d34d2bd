package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Peer;
import io.flexpool.time.Slots;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens around the plain day: no operator, dropouts, late offers, a stop, old data. */
class OperationIT {
  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  OperationIT() throws Exception {}

  @AfterEach
  void leave() throws Exception {
    pool.configure(new JsonBuilder());
    pool.close();
  }

  @Test
  void aDayNeedsNobodyAndOpenMeteosLimitIsRespected() throws Exception {
    stack.weather.errors.addAll(List.of(500, 429));
    pool.configure(
        new JsonBuilder()
            .put("open_meteo", true)
            .put("latitude", 46.5)
            .put("longitude", 6.6)
            .put(
                "objective", new JsonBuilder().put("kind", "self_consumption").put("pv_kwp", 100)));
    // Today's gate has passed, so today's weather is wanted first.
    eventually(
        () -> pool.get(DAY.plusDays(-1), "").text("forecast_failure").contains("500: 'try later'"));
    stack.setClock(Stack.NOON.plusSeconds(60));
    eventually(() -> pool.get(DAY.plusDays(-1), "").text("forecast_failure").contains("429"));
    stack.setClock(Stack.NOON.plusSeconds(400));
    eventually(
        () -> pool.get(DAY.plusDays(-1), "").text("forecast_failure").contains("rate limit"));
    assertThat(stack.weather.queries)
        .hasSize(2)
        .allMatch(query -> query.contains("latitude=46.5000") && query.endsWith("apikey=the-key"));

    stack.setClock(DAY.slotStart(-36));
    eventually(() -> pool.get(DAY, "").flag("forecast_published"));
    try (Peer gateway = stack.peer(Topic.forecast(pool.id))) {
      Forecast forecast = gateway.next().as(Messages.FORECAST);
      assertThat(forecast.weather().outdoor().at(DAY.start())).isEqualTo(-3);
    }
    pool.offer(DAY, "a");
    stack.setClock(DAY.slotStart(-24));
    assertThat(pool.awaitSetpoints("a", any -> true).activations().get(0).offsetsKw())
        .isEqualTo(SlotValues.constant(12, 1.5));
    assertThat(pool.get(DAY, "/request").values("production_kw").get(0)).isEqualTo(17);
  }

  @Test
  void uploadedWeatherIsPublishedAheadOfTheGate() throws Exception {
    String csv =
        IntStream.range(0, 60)
            .mapToObj(hour -> DAY.slotStart(4 * hour - 8) + ",1,0")
            .collect(Collectors.joining("\n", "time,outdoor_c,ghi_w_m2\n", ""));
    assertThat(
            stack
                .api()
                .send("PUT", "pools/" + pool.id + "/weather", "text/csv", csv.getBytes(UTF_8))
                .body())
        .contains("[\"2026-01-22\",\"2026-01-23\"]");
    assertThat(pool.get(DAY, "").flag("forecast_published")).isFalse();
    stack.setClock(DAY.slotStart(-36));
    eventually(() -> pool.get(DAY, "").flag("forecast_published"));
  }

  @Test
  void weatherNeedsNoIrradianceUnlessAGatewayOfTheFirstReleaseWouldRefuseIt() throws Exception {
    byte[] csv =
        IntStream.range(0, 60)
            .mapToObj(hour -> DAY.slotStart(4 * hour - 8) + ",1")
            .collect(Collectors.joining("\n", "time,outdoor_c\n", ""))
            .getBytes(UTF_8);
    stack.api().send("PUT", pool.path(DAY, "/forecast"), "text/csv", csv).orFail();
    try (Peer gateway = stack.peer(Topic.forecast(pool.id))) {
      Weather weather = gateway.next().as(Messages.FORECAST).weather();
      assertThat(weather.outdoor().at(DAY.start())).isEqualTo(1);
      assertThat(weather.hasIrradiance()).isFalse();
    }

    pool.enrol("old", "");
    pool.status("old", 0);
    eventually(
        () ->
            stack
                .api()
                .send("PUT", "pools/" + pool.id + "/weather", "text/csv", csv)
                .body()
                .contains("some gateways are too old to take a forecast without it"));
  }

  @Test
  void aWhatIfFromAFileChangesNothing() throws Exception {
    pool.offer(DAY, "a");
    pool.awaitOffers(DAY, 1);
    byte[] csv = Examples.powerCsv(DAY.start(), Examples.block(200, 70, 72, 9)).getBytes(UTF_8);
    assertThat(
            stack
                .api()
                .send("POST", pool.path(DAY, "/what-if?kind=peak&target_kw=5"), "text/csv", csv)
                .orFail()
                .number("objective"))
        .isEqualTo(8);
    assertThat(
            stack.api().send("POST", pool.path(DAY, "/plan?kind=follow"), "text/csv", csv).status())
        .isEqualTo(422);
    assertThat(stack.api().get(pool.path(DAY, "/request")).status()).isEqualTo(404);
    assertThat(stack.api().get(pool.path(DAY, "/plan")).status()).isEqualTo(404);
  }

  @ParameterizedTest
  @ValueSource(strings = {"offline", "opted out", "guard"})
  void aLostActivationIsMadeUpFromTheReserveAndWhatIsLeftIsShown(String cause) throws Exception {
    pool.offer(DAY, "a", "b");
    pool.awaitOffers(DAY, 2);
    pool.follow(DAY, 40, 48, -2).orFail();
    pool.plan(DAY).orFail();
    pool.offer(DAY, "reserve");
    stack.setClock(DAY.slotStart(41).plusSeconds(60));

    lose("a", cause);
    eventually(() -> pool.get(DAY, "/plan").text("trigger").equals("repair"));
    assertThat(pool.get(DAY, "").number("at_risk_kwh")).isZero();
    assertThat(
            pool.awaitSetpoints("reserve", any -> true)
                .at(DAY.slotStart(47))
                .orElseThrow()
                .offsetKwAt(DAY.slotStart(47)))
        .isEqualTo(-1);
    pool.awaitSetpoints("a", released -> released.activations().isEmpty());

    stack.setClock(DAY.slotStart(45).plusSeconds(60));
    lose("b", cause);
    eventually(() -> pool.get(DAY, "").number("at_risk_kwh") == 0.5);
    assertThat(pool.get(DAY, "/plan").list("at_risk", gap -> gap.integer("slot")))
        .containsExactly(46, 47);
    assertThat(pool.get(DAY, "/delivery").number("committed_kwh")).isEqualTo(4);
  }

  @Test
  void offersThatMissTheGateStillServeARequestThatWasNotMet() throws Exception {
    pool.follow(DAY, 40, 44, -1).orFail();
    stack.setClock(DAY.slotStart(-20));
    eventually(() -> pool.get(DAY, "/plan").text("status").equals("cannot_be_met"));
    pool.offer(DAY, "late");
    stack.setClock(DAY.slotStart(-19));
    eventually(() -> pool.get(DAY, "/plan").text("trigger").equals("late_offers"));
    assertThat(pool.awaitSetpoints("late", any -> true).activations()).hasSize(1);
  }

  @Test
  void aStopReleasesEveryBuildingUntilThePoolIsResumed() throws Exception {
    pool.enrol("idle", "");
    pool.offer(DAY, "a");
    pool.awaitOffers(DAY, 1);
    pool.follow(DAY, 40, 44, -1).orFail();
    pool.plan(DAY).orFail();

    stack.api().post("pools/" + pool.id + "/stop").orFail();
    assertThat(pool.awaitSetpoints("a", Setpoints::stopped).activations()).isEmpty();
    pool.awaitSetpoints("idle", Setpoints::stopped);
    assertThat(pool.plan(DAY).status()).isEqualTo(409);
    assertThat(pool.get(DAY, "").number("at_risk_kwh")).isEqualTo(1);

    stack.api().send("DELETE", "pools/" + pool.id + "/stop", "").orFail();
    assertThat(pool.awaitSetpoints("a", setpoints -> !setpoints.stopped()).activations())
        .hasSize(1);
    assertThat(
            stack
                .api()
                .get("audit?limit=5&pool=" + pool.id)
                .json()
                .list("items", entry -> entry.text("actor") + " " + entry.text("action")))
        .containsExactly(
            "scheduler repair",
            "admin-token resume",
            "admin-token stop",
            "admin-token plan",
            "admin-token request");
  }

  @Test
  void oldDataIsDeletedButNotOnTheWordOfTheClockAlone() throws Exception {
    pool.offer(DAY, "a");
    pool.report("a", new SlotReport(DAY.slotStart(-60), 1, 0, 0, null));
    eventually(
        () ->
            pool.get(DAY.plusDays(-1), "/delivery").integer("reports") == 1
                && pool.get(DAY, "").integer("offers") == 1);
    stack.setClock(DAY.plusDays(730).start());
    // Longer than the bookkeeping's period.
    await()
        .during(Duration.ofSeconds(12))
        .atMost(Duration.ofSeconds(60))
        .until(() -> pool.get(DAY.plusDays(-1), "/delivery").integer("reports") == 1);

    stack.setClock(DAY.plusDays(300).start());
    pool.report("a", new SlotReport(DAY.plusDays(300).slotStart(-1), 1, 0, 0, null));
    eventually(() -> pool.get(DAY.plusDays(-1), "/delivery").integer("reports") == 0);
    assertThat(pool.get(DAY, "").integer("offers")).as("within the retention").isEqualTo(1);
  }

  @Test
  void alertRulesAndGrafanaPanelsUseMetricsThatExist() throws Exception {
    Path monitoring = Folders.home().resolve("deploy/monitoring");
    Exit rules =
        Exit.program(
            Folders.program("promtool"), "test", "rules", monitoring.resolve("alerts-test.yaml"));
    assertThat(rules.exitCode()).as(rules.out() + rules.err()).isZero();

    pool.offer(DAY, "a");
    pool.awaitOffers(DAY, 1);
    pool.follow(DAY, 1, 2, -1).orFail();
    pool.plan(DAY).orFail();
    stack.api().get("pools/nobody");
    String used =
        Files.readString(monitoring.resolve("alerts.yaml"))
            + JsonSource.parseOwn(Files.readString(monitoring.resolve("grafana.json"))).toBuilder();
    List<String> names =
        Pattern.compile("flexpool_\\w+")
            .matcher(used)
            .results()
            .map(name -> "\n" + name.group())
            .toList();
    await()
        .atMost(Duration.ofSeconds(45))
        .untilAsserted(() -> assertThat(stack.api().get("/q/metrics").body()).contains(names));
  }

  private void lose(String asset, String cause) throws Exception {
    Instant now = stack.api().get("pools/" + pool.id).json().instant("now");
    if (cause.equals("guard")) {
      pool.report(asset, new SlotReport(Slots.plus(Slots.floor(now), -1), 2, 0, 0, "comfort"));
      return;
    }
    boolean online = cause.equals("opted out");
    pool.gateways.send(
        pool.topic(asset, Topic.Kind.STATUS),
        Messages.STATUS.encode(new Status(asset, online, "offering", 1, online, 0, "")));
    eventually(() -> stack.api().get("pools/" + pool.id + "/gateways/" + asset).status() == 200);
    stack.setClock(now.plus(Duration.ofMinutes(online ? 0 : 10)));
  }
}
