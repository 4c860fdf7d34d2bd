package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.SlotReport;
import io.flexpool.protocols.play.PlayedVtn;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Mosquitto;
import io.flexpool.time.LocalDay;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A pool of three homes, each with 1 kW to give, against a server with state. */
@Tag("slow")
class OpenAdrIT {
  private final Stack stack = Stack.shared();
  private final ApiClient api = stack.api();
  private final TestPool pool = new TestPool(stack);
  private final PlayedVtn vtn = new PlayedVtn();
  private final String contract = "pools/" + pool.id + "/contracts/grid";

  OpenAdrIT() throws Exception {}

  @BeforeEach
  void offer() {
    pool.offer(DAY, "a", "b", "c");
    pool.awaitOffers(DAY, 3);
  }

  @AfterEach
  void leave() throws Exception {
    stack.setClock(Stack.NOON);
    assertThat(api.send("DELETE", contract, "").status()).isEqualTo(204);
    assertThat(live(DAY)).isEmpty();
    vtn.close();
    pool.close();
  }

  @Test
  void eventsPastTheFirstPageAreFollowedChangedAndCancelledThroughAnOutage() throws Exception {
    for (int i = 0; i < 110; i++) {
      vtn.put("price-" + i, PlayedVtn.event(DAY.slotStart(i), "PT15M", "PRICE", 0.1 + i / 1000.0));
    }
    vtn.put("limit", PlayedVtn.event(DAY.slotStart(68), "PT1H", "IMPORT_CAPACITY_LIMIT", 5));
    vtn.put("endless", PlayedVtn.event(DAY.plusDays(2).start(), "P9999Y", "SIMPLE", 1));
    vtn.put("alert", PlayedVtn.event(DAY.start(), "PT1H", "ALERT_FIRE", 1));
    sign("3.0.1", false);

    eventually(() -> live(DAY).equals(List.of("grid-limit", "grid-price")));
    assertThat(request("grid-price").values("prices_per_mwh").get(95)).isEqualTo(195);
    assertThat(pool.get(DAY.plusDays(6), "/requests/grid-offset").values("request_kw"))
        .isEqualTo(SlotValues.constant(96, -1));
    assertThat(conversation("alert").text("note"))
        .isEqualTo("'ALERT_FIRE' is not followed: a pool of heat pumps cannot act on it");

    vtn.expireToken();
    vtn.put("limit", PlayedVtn.event(DAY.slotStart(68), "PT1H", "IMPORT_CAPACITY_LIMIT", 4));
    eventually(() -> request("grid-limit").values("limit_kw").get(68) == 4);

    vtn.setDown(true);
    vtn.delete("limit");
    eventually(() -> api.get(contract).json().text("failure").endsWith("answered 503"));
    assertThat(live(DAY)).contains("grid-limit");
    assertThat(api.post(contract + "/test").orFail().flag("works")).isFalse();
    eventually(
        () ->
            api.get("/q/metrics")
                .body()
                .contains("flexpool_pool_contracts_failing{pool=\"" + pool.id + "\"} 1.0"));

    vtn.put("endless", PlayedVtn.event(DAY.start(), "PT0S", "SIMPLE", 1));
    vtn.setDown(false);
    eventually(
        () ->
            live(DAY).equals(List.of("grid-price"))
                && live(DAY.plusDays(2)).isEmpty()
                && !api.get(contract).json().has("failure"));
    assertThat(Stream.of("limit", "endless").map(this::conversation))
        .allMatch(each -> each.text("state").equals("cancelled"));
  }

  @Test
  void aChangeHoldsAtOnceAndTheReportComesOnceThoughItsAnswerIsLost() throws Exception {
    JsonBuilder reported =
        new JsonBuilder()
            .put(
                "reportDescriptors",
                List.of("USAGE", "BASELINE"),
                type -> new JsonBuilder().put("payloadType", type));
    vtn.put("shed", PlayedVtn.event(DAY.slotStart(68), "PT1H", "SIMPLE", 3).putAll(reported));
    stack.setClock(DAY.slotStart(60));
    sign("3.1.0", false);
    pool.awaitSetpoints("c", setpoints -> setpoints.at(DAY.slotStart(71)).isPresent());

    stack.setClock(DAY.slotStart(69).plusSeconds(60));
    vtn.put("shed", PlayedVtn.event(DAY.slotStart(68), "PT1H", "SIMPLE", 1).putAll(reported));
    eventually(() -> pool.get(DAY, "/plan").values("wanted_kw").get(71) == -1);
    assertThat(live(DAY)).containsExactly("grid-offset-2");

    stack.setClock(DAY.slotStart(72));
    for (String asset : List.of("a", "b", "c")) {
      pool.report(
          asset,
          IntStream.range(68, 72)
              .mapToObj(t -> new SlotReport(DAY.slotStart(t), 1, -1, 0, null))
              .toArray(SlotReport[]::new));
    }
    eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 12);
    vtn.loseAnAnswer();
    stack.setClock(DAY.slotStart(73));

    eventually(() -> vtn.reports().size() == 2);
    assertThat(
            vtn.reports().stream()
                .map(
                    each ->
                        each.toBuilder()
                            .toString()
                            .replaceFirst(".*\"payloads\":\\[(.*?}).*", "$1")))
        .containsExactly(
            "{\"type\":\"USAGE\",\"values\":[3]}", "{\"type\":\"BASELINE\",\"values\":[6]}");
    JsonObject detail =
        api.get(contract + "/conversations/" + conversation("shed").whole("id")).orFail();
    assertThat(detail.list("messages", each -> each.text("type") + each.integer("attempts")))
        .containsExactly("Event0", "Changed event0", "Report2", "Report1");
    assertThat(detail.list("days", each -> each.object("balance").number("delivered_kwh")))
        .containsExactly(2.0);
  }

  @Test
  void aContractForAStationIsServedByItsHomesAlone() throws Exception {
    JsonBuilder terms =
        vtn.contract("3.1.0", new JsonBuilder().put("levels_kw", SlotValues.of(1, 2, 3)))
            .put("max_kw", 5)
            .put("station", "mill");
    assertThat(api.put(contract, terms).body()).contains("no station");
    pool.station("mill", 100);
    pool.enrol("b", "Bo");
    api.send("PATCH", "pools/" + pool.id + "/gateways/b", "{\"station\":\"mill\"}").orFail();
    vtn.put("shed", PlayedVtn.event(DAY.slotStart(68), "PT1H", "SIMPLE", 1));
    stack.setClock(DAY.slotStart(60));

    api.put(contract, terms).orFail();

    pool.awaitSetpoints("b", setpoints -> setpoints.at(DAY.slotStart(71)).isPresent());
    assertThat(request("grid-offset").text("station")).isEqualTo("mill");
    assertThat(pool.get(DAY, "/plan").list("activations", each -> each.text("asset")))
        .containsOnly("b");
    assertThat(api.send("DELETE", "pools/" + pool.id + "/stations/mill", "").status())
        .isEqualTo(409);
  }

  @Test
  void anEventAndEachChangeOfItWaitForApproval() throws Exception {
    vtn.put("shed", PlayedVtn.event(DAY.slotStart(68), "PT1H", "DISPATCH_SETPOINT", 0));
    sign("3.1.0", true);
    eventually(() -> api.get(contract).json().integer("awaiting_approval") == 1);
    assertThat(live(DAY)).isEmpty();

    String approval = contract + "/conversations/" + conversation("shed").whole("id") + "/approval";
    api.put(approval, new JsonBuilder().put("approved", true)).orFail();
    eventually(() -> request("grid-offset").values("request_kw").get(68) == -5);
    vtn.put("shed", PlayedVtn.event(DAY.slotStart(68), "PT1H", "DISPATCH_SETPOINT", 4));
    eventually(() -> api.get(contract).json().integer("awaiting_approval") == 1);
    assertThat(request("grid-offset").values("request_kw").get(68))
        .as("the contract's most")
        .isEqualTo(-5);

    api.put(approval, new JsonBuilder().put("approved", false)).orFail();
    eventually(() -> live(DAY).isEmpty());
  }

  @Test
  void theSecretIsWriteOnlyAndGoesToNoOtherServer() throws Exception {
    String secret =
        JsonSource.parseOwn(vtn.contract("3.1.0", new JsonBuilder()).toString())
            .text("client_secret");
    sign("3.1.0", false);
    JsonBuilder shown = api.get(contract).orFail().object("settings").toBuilder();

    assertThat(
            api.put(contract, shown).body()
                + api.get("audit").body()
                + Files.readString(Stack.LOG.toPath()))
        .contains("\"has_client_secret\":true")
        .doesNotContain(secret);
    assertThat(api.post(contract + "/test").orFail().text("detail"))
        .isEqualTo("Logged in. Programs: Congestion");
    assertThat(
            api.put(contract, shown.put("token_url", "http://127.0.0.1:" + Mosquitto.freePort()))
                .body())
        .contains("client_secret is missing");
    assertThat(api.put(contract, shown.put("token_url", "http://vtn.invalid")).body())
        .contains("token_url is not encrypted");
  }

  @Test
  void anApprovalIsOnlyForTheVersionThatWasShown() throws Exception {
    vtn.put("shed", PlayedVtn.event(DAY.slotStart(68), "PT15M", "SIMPLE", 1));
    sign("3.1.0", true);
    JsonObject shown = conversation("shed");
    assertThat(shown.text("asked")).isEqualTo("Draw 1 kW less.");
    vtn.put("shed", PlayedVtn.event(DAY.slotStart(68), "PT75M", "SIMPLE", 3));
    eventually(() -> conversation("shed").text("asked").equals("Draw 3 kW less."));
    String approval = contract + "/conversations/" + shown.whole("id") + "/approval";

    assertThat(
            api.put(
                    approval,
                    new JsonBuilder().put("approved", true).put("version", shown.text("version")))
                .status())
        .isEqualTo(409);
    assertThat(
            api.put(
                    approval,
                    new JsonBuilder()
                        .put("approved", true)
                        .put("version", conversation("shed").text("version")))
                .orFail()
                .text("state"))
        .isEqualTo("active");
  }

  @Test
  void aConversationShowsWhatWasAskedBeyondThePoolAndClaimsNoOthersDelivery() throws Exception {
    vtn.put(
        "large",
        PlayedVtn.event(DAY.slotStart(68), "PT1H", "DISPATCH_SETPOINT_RELATIVE", -10)
            .put("priority", 0));
    vtn.put("small", PlayedVtn.event(DAY.slotStart(68), "PT1H", "SIMPLE", 1).put("priority", 5));
    stack.setClock(DAY.slotStart(60));
    sign("3.1.0", false);
    pool.awaitSetpoints("c", setpoints -> setpoints.at(DAY.slotStart(71)).isPresent());
    stack.setClock(DAY.slotStart(74));
    for (String asset : List.of("a", "b", "c")) {
      pool.report(
          asset,
          IntStream.range(68, 72)
              .mapToObj(t -> new SlotReport(DAY.slotStart(t), 1, -1, 0, null))
              .toArray(SlotReport[]::new));
    }
    eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 12);

    assertThat(conversation("large").text("asked"))
        .isEqualTo("Draw 10 kW less. That is cut to the contract's 5 kW.");
    assertThat(askedOverriddenUnpromisedDelivered("large")).containsExactly(10.0, 0.0, 7.0, 3.0);
    assertThat(askedOverriddenUnpromisedDelivered("small")).containsExactly(1.0, 1.0, 0.0, 0.0);
  }

  @Test
  void anEventThatMovesToAnotherTargetEndsAndAnUnchosenSignWaits() throws Exception {
    Function<String, JsonBuilder> limit =
        target ->
            PlayedVtn.event(DAY.slotStart(68), "PT1H", "IMPORT_CAPACITY_LIMIT", 5)
                .putAll(JsonSource.parseOwn("{\"targets\":[\"" + target + "\"]}").toBuilder());
    vtn.put("ours", limit.apply("south"));
    vtn.put("sign", PlayedVtn.event(DAY.slotStart(40), "PT1H", "DISPATCH_SETPOINT_RELATIVE", 2));
    JsonBuilder openadr = new JsonBuilder().put("targets", "south");
    api.put(contract, vtn.contract("3.1.0", openadr).put("max_kw", 5)).orFail();
    eventually(() -> live(DAY).equals(List.of("grid-limit")));
    assertThat(conversation("sign").text("state")).isEqualTo("needs_approval");
    assertThat(api.post(contract + "/test").orFail().text("detail"))
        .contains("has not given our VEN", "south");

    vtn.put("ours", limit.apply("elsewhere"));
    api.put(contract, vtn.contract("3.1.0", openadr.put("positive_is_less", true)).put("max_kw", 5))
        .orFail();

    eventually(() -> live(DAY).equals(List.of("grid-offset")));
    assertThat(request("grid-offset").values("request_kw").get(40)).isEqualTo(-2);
    assertThat(conversation("ours").text("state")).isEqualTo("cancelled");
  }

  private List<Double> askedOverriddenUnpromisedDelivered(String event) throws Exception {
    JsonObject day =
        api.get(contract + "/conversations/" + conversation(event).whole("id"))
            .orFail()
            .list("days", each -> each)
            .get(0);
    return List.of(
        day.number("asked_kwh"),
        day.number("overridden_kwh"),
        day.number("unpromised_kwh"),
        day.object("balance").number("delivered_kwh"));
  }

  private void sign(String version, boolean needsApproval) throws Exception {
    api.put(
            contract,
            vtn.contract(version, new JsonBuilder().put("levels_kw", SlotValues.of(1, 2, 3)))
                .put("max_kw", 5)
                .put("needs_approval", needsApproval))
        .orFail();
  }

  private List<String> live(LocalDay day) throws Exception {
    return pool.get(day, "/requests").list("items", each -> each).stream()
        .filter(each -> !each.text("status").equals("withdrawn"))
        .map(each -> each.text("id"))
        .toList();
  }

  private JsonObject request(String id) throws Exception {
    return pool.get(DAY, "/requests/" + id);
  }

  private JsonObject conversation(String event) {
    return await()
        .until(
            () ->
                api
                    .get(contract + "/conversations?limit=1000")
                    .orFail()
                    .list("items", each -> each)
                    .stream()
                    .filter(each -> each.text("title").equals("Event " + event))
                    .findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }
}
