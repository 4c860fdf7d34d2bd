package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Messages;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.protocols.play.PlayedDso;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.Outgoing;
import io.flexpool.protocols.uftp.SignedMessage;
import io.flexpool.protocols.uftp.SigningKey;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Folders;
import io.flexpool.testing.UftpSchemas;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A pool of ten homes, each with 1 kW to give, and a grid operator of its own. */
@Tag("slow")
class UftpIT {
  private static final Instant NOW = Stack.NOON.plusSeconds(60);
  private static final List<String> HOMES = IntStream.range(0, 10).mapToObj(i -> "h" + i).toList();
  private static final List<Element> SENT = new ArrayList<>();

  private final Stack stack = Stack.shared();
  private final ApiClient api = stack.api();
  private final TestPool pool = new TestPool(stack);
  private final PlayedDso dso = new PlayedDso(pool.id + ".example", DAY.zone());
  private final String contract = "pools/" + pool.id + "/contracts/grid";

  UftpIT() throws Exception {}

  @BeforeEach
  void offer() throws Exception {
    pool.offer(DAY, HOMES.toArray(String[]::new));
    pool.awaitOffers(DAY, HOMES.size());
    stack.setClock(NOW);
  }

  @AfterEach
  void leave() throws Exception {
    stack.setClock(DAY.plusDays(1).start());
    assertThat(api.send("DELETE", contract, "").status()).isEqualTo(204);
    SENT.addAll(dso.received());
    dso.close();
    pool.close();
  }

  @AfterAll
  static void allThatWasSentIsValid() {
    if (Files.exists(Folders.home().resolveSibling("shared"))) {
      SENT.stream().map(Element::toString).forEach(UftpSchemas::requireValid);
    }
  }

  @Test
  void aPartOfAnOfferIsOrderedOnceDeliveredAndSettled() throws Exception {
    sign(new JsonBuilder(), 3, false);
    Element offer = offerFor(-8000);
    assertThat(offer.children("OfferOption").get(0).toString())
        .contains("Price=\"3.00\"", "<ISP Power=\"-3000\" Start=\"69\" Duration=\"8\"/>");
    assertThat(dso.received().get(0).id("MessageID")).isEqualTo(offer.id("D-PrognosisMessageID"));

    Element order =
        Element.parse(
            dso.order(NOW, offer)
                .put("ActivationFactor", "0.5")
                .put("Price", "1.5")
                .toString()
                .replace("-3000", "-1500")
                .getBytes(UTF_8));
    dso.answerWith(503);
    send(
        order,
        order,
        Element.parse(order.toString().replace("\"1.5\"", "\"1.6\"").getBytes(UTF_8)));
    send(order.put("MessageID", Outgoing.newId()));
    eventually(() -> api.get(contract).json().text("failure").contains("503"));
    dso.answerWith(200);
    assertThat(answers("FlexOrderResponse", order, 4))
        .containsExactly(
            "Accepted", "Already Submitted", "Duplicate Identifier", "Flexibility procured");
    assertThat(held())
        .singleElement()
        .satisfies(
            request ->
                assertThat(request.values("request_kw"))
                    .isEqualTo(Examples.block(96, 68, 76, -1.5)));
    eventually(
        () ->
            dso.received().stream()
                .anyMatch(
                    each ->
                        each.has("Revision")
                            && each.children("ISP").get(68).whole("Power") <= 18_500));

    stack.setClock(DAY.end());
    HOMES.forEach(
        asset ->
            pool.report(
                asset,
                IntStream.range(68, 76)
                    .mapToObj(t -> new SlotReport(DAY.slotStart(t), 1, -1, 0, null))
                    .toArray(SlotReport[]::new)));
    eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 80);
    assertThat(
            settle(order, 19.5).children("FlexOrderSettlementStatus").get(0).text("DisputeReason"))
        .isEqualTo("We measured a deficiency of at most 0.000 kWh, not 2.000");
    assertThat(settle(order, 18.5).children("FlexOrderSettlementStatus").get(0).text("Disposition"))
        .isEqualTo("Accepted");
    settle(order, 18.5);
    assertThat(
            settle(order.put("OrderReference", "another"), 18.5)
                .children("FlexOrderSettlementStatus")
                .get(0)
                .text("DisputeReason"))
        .isEqualTo("There is no such order");
    JsonObject statement =
        api.get("pools/" + pool.id + "/statement?from=2026-01-01&to=2026-01-31").orFail();
    assertThat(Stream.of("received", "paid_out").map(statement::number)).containsExactly(1.5, 1.2);
  }

  @Test
  void aCongestionPointAtAStationHearsOfItsHomesAlone() throws Exception {
    pool.station("mill", 100);
    for (String asset : HOMES.subList(0, 4)) {
      pool.enrol(asset, asset);
      api.send("PATCH", "pools/" + pool.id + "/gateways/" + asset, "{\"station\":\"mill\"}")
          .orFail();
    }
    api.put(
            contract,
            dso.contract(new JsonBuilder().put("price_per_kwh", 0.5))
                .put("max_kw", 8)
                .put("station", "mill"))
        .orFail();
    eventually(() -> dso.received().size() == 1);

    assertThat(dso.received().get(0).children("ISP").get(0).whole("Power")).isEqualTo(8000);
    assertThat(offerFor(-8000).children("OfferOption").get(0).children("ISP").get(0).whole("Power"))
        .isBetween(-4000L, -1000L);
    assertThat(held())
        .singleElement()
        .satisfies(request -> assertThat(request.text("station")).isEqualTo("mill"));
  }

  @Test
  void onlyWhatIsFirmIsOfferedAndItIsHeldUntilItExpires() throws Exception {
    sign(new JsonBuilder(), 100, false);
    Element offer = offerFor(-50_000);
    long watts = offer.children("OfferOption").get(0).children("ISP").get(0).whole("Power");
    assertThat(watts).isBetween(-9000L, -3000L);
    assertThat(pool.get(DAY, "/plan").values("firm_kw").get(70))
        .isCloseTo(watts / 1000.0, withinPercentage(5));

    stack.setClock(offer.instant("ExpirationDateTime").plusSeconds(1));
    eventually(() -> held().isEmpty());
    send(dso.order(NOW, offer));
    assertThat(answers("FlexOrderResponse", offer, 1)).containsExactly("Reference message expired");
    assertThat(pool.get(DAY, "/plan").list("activations", each -> each)).isEmpty();
  }

  @Test
  void anOfferThatLosesItsHomesIsRevokedOnceItIsAcknowledged() throws Exception {
    sign(new JsonBuilder(), 100, false);
    Element offer = offerFor(-3000);
    for (String asset : HOMES.subList(0, 8)) {
      pool.gateways.send(
          pool.topic(asset, Topic.Kind.STATUS),
          Messages.STATUS.encode(new Status(asset, true, "offering", 0, true, 0, "")));
    }
    eventually(() -> held().isEmpty());

    send(dso.order(NOW, offer));
    assertThat(answers("FlexOrderResponse", offer, 1))
        .singleElement()
        .asString()
        .startsWith("Reference message revoked");
    assertThat(dso.received("FlexOfferRevocation", offer)).isEmpty();
    send(dso.accept(NOW, offer));
    assertThat(answer("FlexOfferRevocation", offer).id("FlexOfferMessageID"))
        .isEqualTo(offer.id("MessageID"));
  }

  @Test
  void aSecondOrderComesOnTopOfTheFirst() throws Exception {
    sign(new JsonBuilder().put("unsolicited_orders", true), 5, false);
    List<Element> orders = Stream.of(-2000, -2000, -2000).map(this::unsolicited).toList();
    for (Element order : orders) {
      send(order);
      answer("FlexOrderResponse", order);
    }

    assertThat(answers("FlexOrderResponse", orders.get(2), 1))
        .containsExactly("The contract allows 5 kW");
    assertThat(pool.get(DAY, "/plan").values("wanted_kw").get(70)).isEqualTo(-4);
  }

  @Test
  void aLimitIsOfferedOnceAPersonApprovesAndAnOrderWithoutAnOfferIsNot() throws Exception {
    sign(new JsonBuilder().put("absolute_power", true).put("prognoses", false), 100, true);
    Element request =
        Element.parse(
            dso.request(NOW, DAY, 68, 76, 1)
                .toString()
                .replace("MaxPower=\"10\"", "MaxPower=\"17000\"")
                .getBytes(UTF_8));
    Element stray = unsolicited(1000);
    send(request, stray);
    assertThat(answers("FlexOrderResponse", stray, 1))
        .containsExactly("The contract allows no order without an offer");
    assertThat(dso.received("FlexOffer", request)).isEmpty();

    long id =
        api.get(contract + "/conversations")
            .orFail()
            .list("items", each -> each.whole("id"))
            .get(0);
    api.put(
            contract + "/conversations/" + id + "/approval",
            new JsonBuilder().put("approved", true))
        .orFail();
    assertThat(answer("FlexOffer", request).toString())
        .contains("Power=\"17000\"", "Price=\"3.00\"");
    assertThat(held())
        .singleElement()
        .satisfies(limit -> assertThat(limit.values("limit_kw").get(68)).isEqualTo(17));
    assertThat(api.send("DELETE", contract, "").body()).contains("not over");
  }

  @Test
  void whatIsNotSignedByTheOperatorIsRefusedUnread() throws Exception {
    sign(new JsonBuilder().put("prognoses", false), 100, false);
    Element test = dso.at(NOW).test();
    String sealed = dso.seal(test);
    ApiClient stranger = new ApiClient(stack.url(), "none");
    Map<String, Integer> statuses =
        Map.of(
            sealed.replace(pool.id, "other"),
            419,
            SignedMessage.seal(pool.id + ".example", "DSO", "<not even XML", SigningKey.generate())
                .toXml(),
            401,
            dso.seal(new Element("FlexOrder")),
            400,
            "<!DOCTYPE a [<!ENTITY b 'c'>]>" + sealed,
            400,
            sealed,
            200);
    for (Map.Entry<String, Integer> each : statuses.entrySet()) {
      assertThat(
              stranger
                  .send("POST", SignedMessage.PATH, "text/xml", each.getKey().getBytes(UTF_8))
                  .status())
          .as(each.getKey())
          .isEqualTo(each.getValue());
    }
    assertThat(
            stranger
                .send("POST", SignedMessage.PATH, "text/xml", new byte[Element.MAX_BYTES + 1])
                .status())
        .isEqualTo(413);
    answer("TestMessageResponse", test);

    FutureTask<JsonObject> ours = new FutureTask<>(() -> api.post(contract + "/test").orFail());
    new Thread(ours).start();
    eventually(() -> dso.received().size() == 2);
    send(dso.at(NOW).head("TestMessageResponse", dso.received().get(1).id("ConversationID")));
    assertThat(ours.get().flag("works")).isTrue();
    String key =
        JsonSource.parseOwn(dso.contract(new JsonBuilder()).toString()).text("private_key");
    assertThat(
            api.get(contract).body()
                + api.get("audit").body()
                + Files.readString(Stack.LOG.toPath()))
        .contains("public_key")
        .doesNotContain(key);
  }

  private void sign(JsonBuilder uftp, double maxKw, boolean needsApproval) throws Exception {
    api.put(
            contract,
            dso.contract(uftp.put("price_per_kwh", 0.5).put("household_percent", 80))
                .put("max_kw", maxKw)
                .put("needs_approval", needsApproval))
        .orFail();
    eventually(() -> uftp.toString().contains("prognoses") || dso.received().size() == 1);
  }

  private Element offerFor(long watts) throws IOException {
    Element request = dso.request(NOW, DAY, 68, 76, watts);
    send(request);
    assertThat(answers("FlexRequestResponse", request, 1)).containsExactly("Accepted");
    return answer("FlexOffer", request);
  }

  private Element unsolicited(int watts) {
    return dso.at(NOW)
        .flex("FlexOrder", Outgoing.newId(), DAY.date())
        .put("Unsolicited", true)
        .put("Price", 1)
        .put("Currency", "EUR")
        .put("OrderReference", "o")
        .add(new Element("ISP").put("Power", watts).put("Start", 69).put("Duration", 8));
  }

  private Element settle(Element order, double actualKw) throws IOException {
    Element settlement =
        dso.settlement(
            DAY.end(), order, SlotValues.constant(96, 20), SlotValues.constant(96, actualKw));
    send(settlement);
    return answer("FlexSettlementResponse", settlement);
  }

  private void send(Element... messages) throws IOException {
    for (Element message : messages) {
      dso.send(stack.url(), message);
    }
  }

  private Element answer(String type, Element about) {
    eventually(() -> !dso.received(type, about).isEmpty());
    return dso.received(type, about).get(0);
  }

  private List<String> answers(String type, Element about, int count) {
    eventually(() -> dso.received(type, about).size() >= count);
    return dso.received(type, about).stream()
        .map(each -> each.text(each.has("RejectionReason") ? "RejectionReason" : "Result"))
        .toList();
  }

  private List<JsonObject> held() throws Exception {
    return pool.get(DAY, "/requests").list("items", each -> each).stream()
        .filter(each -> !each.text("status").equals("withdrawn"))
        .toList();
  }
}
