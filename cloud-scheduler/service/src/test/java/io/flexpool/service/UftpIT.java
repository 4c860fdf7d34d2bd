package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Messages;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.protocols.play.Mishap;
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
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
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
  private PlayedDso dso = new PlayedDso(pool.id + ".example", DAY.zone());
  private final String contract = "pools/" + pool.id + "/contracts/grid";

  UftpIT() throws Exception {}

  @BeforeEach
  void offer() throws Exception {
    pool.offerHomes(DAY, HOMES.size());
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
    sign(new JsonBuilder().put("names_prognosis", true), 3, false);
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

  @Test
  void theJavaLibrarysOfferSurvivesALostAnswerAndIsOrderedInPartUnscaled() throws Exception {
    play(PlayedDso.Like.JAVA_LIBRARY);
    sign(new JsonBuilder(), 3, false);
    dso.move();
    Queue<Mishap> mishaps = new ConcurrentLinkedQueue<>(List.of(Mishap.NONE, Mishap.ANSWER_LOST));
    dso.suffer(() -> Objects.requireNonNullElse(mishaps.poll(), Mishap.NONE));
    Element offer = offerFor(-8000);
    eventually(
        () ->
            detail()
                .list(
                    "messages",
                    each ->
                        each.text("type")
                            + each.integer("attempts")
                            + each.flag("waiting")
                            + each.has("failure"))
                .contains("FlexOffer2falsefalse"));
    assertThat(dso.judge(NOW, offer).text("Result")).isEqualTo("Accepted");

    Element order = dso.order(NOW, offer, new BigDecimal("0.5"));
    send(order);

    assertThat(answers("FlexOrderResponse", order, 1)).containsExactly("Accepted");
    JsonObject deal = deal();
    assertThat(deal.text("asked")).isEqualTo("Draw 8 kW less. That is cut to the contract's 3 kW.");
    assertThat(Stream.of("offered_kwh", "offered_price", "kwh", "price").map(deal::number))
        .containsExactly(6.0, 3.0, 3.0, 1.5);
    assertThat(Stream.of("reference", "offer_reference", "order_reference").map(deal::text))
        .containsExactly(
            offer.id("FlexRequestMessageID"), offer.id("MessageID"), order.text("OrderReference"));
    stack.setClock(DAY.end());
    assertThat(settle(order, 18.5).children("FlexOrderSettlementStatus").get(0).text("Disposition"))
        .isEqualTo("Accepted");
  }

  @Test
  void aSmallRequestGetsItsOfferAlthoughManyHomesAreSteeredBeforeIt() throws Exception {
    stack.setClock(Stack.NOON);
    pool.offerHomes(DAY, 90);
    stack.setClock(NOW);
    sign(new JsonBuilder().put("prognoses", false), 100, false);
    Element morning = dso.request(NOW, DAY, 20, 28, -25_000);
    send(morning);
    answer("FlexOffer", morning);

    assertThat(offerFor(-1000).toString()).contains("<ISP Power=\"-1000\" Start=\"69\"");
  }

  @Test
  void gopacsGetsLimitsAndNoCutForALimitOnFeedIn() throws Exception {
    play(PlayedDso.Like.GOPACS);
    sign(new JsonBuilder().put("unsolicited_orders", true), 100, false);
    Element feedIn = bounds(40, -3000, 0);
    Element order = unsolicited(-3000);
    Element minimum = bounds(20, 22_000, 100_000);

    send(feedIn, order, minimum);

    assertThat(answers("FlexOrderResponse", order, 1))
        .singleElement()
        .asString()
        .contains("feeds nothing in");
    assertThat(answer("FlexOffer", minimum).toString()).contains("Power=\"22000\"");
    assertThat(dso.received("FlexOffer", feedIn)).isEmpty();
    assertThat(held())
        .singleElement()
        .satisfies(
            request ->
                assertThat(request.values("request_kw")).isEqualTo(Examples.block(96, 20, 24, 2)));
  }

  @Test
  void whatCouldBeALimitWaitsUntilSomebodyHasChosenTheConvention() throws Exception {
    JsonBuilder uftp = new JsonBuilder().put("price_per_kwh", 0.5);
    String unchosen =
        dso.contract(uftp)
            .put("max_kw", 100)
            .toString()
            .replace("\"convention\":\"specification\",", "");
    api.send("PUT", contract, unchosen).orFail();
    Element request = bounds(68, 0, 17_000);

    send(request);
    eventually(() -> deal().text("state").equals("needs_approval"));
    assertThat(deal().text("note")).contains("as a limit");
    assertThat(held()).isEmpty();

    sign(uftp.put("absolute_power", true).put("prognoses", true), 100, false);
    assertThat(answer("FlexOffer", request).toString()).contains("Power=\"17000\"");
    assertThat(deal().text("asked")).isEqualTo("Draw at most 17 kW.");
  }

  @Test
  void anAcceptanceThatIsRefusedShowsAsStuckUntilItIsThrough() throws Exception {
    sign(new JsonBuilder().put("prognoses", false), 3, false);
    Element order = dso.order(NOW, offerFor(-3000));
    dso.answerWith(401);
    send(order);
    eventually(
        () -> deal().text("stuck").contains("FlexOrderResponse has not reached the operator"));
    assertThat(api.get(contract).orFail().text("failure"))
        .contains("check that it has our public key");

    dso.answerWith(400);
    eventually(() -> api.get(contract).json().integer("stuck") == 1);
    assertThat(api.get(contract).orFail().has("failure"))
        .as("one message is no broken connection")
        .isFalse();
    eventually(() -> stuckMetric(1));

    dso.answerWith(200);
    String stuck = contract + "/conversations/" + deal().whole("id") + "/stuck";
    assertThat(api.post(stuck).status()).isEqualTo(204);
    assertThat(answers("FlexOrderResponse", order, 1)).containsExactly("Accepted");
    eventually(() -> !deal().has("stuck"));
    eventually(() -> stuckMetric(0));
    assertThat(api.post(stuck).status()).isEqualTo(409);
  }

  @Test
  void aWrongKeyOfTheOperatorsShowsOnTheContractUntilItIsMended() throws Exception {
    String right =
        dso.contract(new JsonBuilder().put("price_per_kwh", 1).put("prognoses", false))
            .put("max_kw", 3)
            .toString();
    api.send(
            "PUT",
            contract,
            right.replaceFirst("(?<=\"peer_key\":\")[^\"]+", SigningKey.generate().publicKey()))
        .orFail();
    FutureTask<JsonObject> test = new FutureTask<>(() -> api.post(contract + "/test").orFail());
    new Thread(test).start();
    eventually(() -> dso.received().size() == 1);

    assertThatThrownBy(
            () ->
                send(
                    dso.at(NOW)
                        .head("TestMessageResponse", dso.received().get(0).id("ConversationID"))))
        .hasMessageContaining("401");

    assertThat(test.get().text("detail"))
        .contains("the operator's public key in this contract")
        .isEqualTo(api.get(contract).orFail().text("failure"));
    assertThat(api.send("PUT", contract, right).status()).isEqualTo(200);
    assertThat(api.get(contract).orFail().has("failure")).isFalse();
  }

  @Test
  void whatIsSettledForAClosedMonthIsInExactlyOneStatement() throws Exception {
    sign(new JsonBuilder(), 3, false);
    Element order = dso.order(NOW, offerFor(-3000));
    send(order);
    answer("FlexOrderResponse", order);
    stack.setClock(DAY.plusDays(40).start());
    assertThat(statement(1).list("orders", each -> each.text("state") + " " + each.text("request")))
        .containsExactly("ordered grid-" + deal().whole("id"));
    close("PUT", 1);
    Element early =
        dso.settlement(
            DAY.slotStart(95), order, SlotValues.constant(96, 20), SlotValues.constant(96, 20));

    settle(order, 18);
    assertThat(received()).containsExactly(0.0, 2.0, 0.0);
    assertThat(deal().text("paid_in")).isEqualTo("2026-02");
    assertThat(detail().list("related", each -> each.text("kind"))).containsExactly("settlement");

    close("DELETE", 1);
    assertThat(received()).containsExactly(2.0, 0.0, 0.0);
    assertThat(deal().text("paid_in")).isEqualTo("2026-01");

    close("PUT", 1);
    settle(order, 17);
    send(early);
    assertThat(answer("FlexSettlementResponse", early).toString()).contains("A later settlement");
    close("PUT", 2);
    close("DELETE", 1);
    assertThat(received()).as("a closed month keeps what it has").containsExactly(2.0, 1.0, 0.0);
  }

  private void play(PlayedDso.Like like) throws IOException {
    dso.close();
    dso = new PlayedDso(pool.id + ".example", DAY.zone(), like);
  }

  private Element bounds(int from, int minW, int maxW) {
    Element request = dso.request(NOW, DAY, from, from + 4, 1);
    request.children("ISP").get(0).put("MinPower", minW).put("MaxPower", maxW);
    return request;
  }

  /** The first conversation that a request began. */
  private JsonObject deal() throws Exception {
    return api.get(contract + "/conversations").orFail().list("items", each -> each).stream()
        .filter(each -> each.text("kind").equals("request"))
        .findFirst()
        .orElseThrow();
  }

  private JsonObject detail() throws Exception {
    return api.get(contract + "/conversations/" + deal().whole("id")).orFail();
  }

  private void close(String method, int month) throws Exception {
    assertThat(
            api.send(method, "pools/" + pool.id + "/months/2026-0" + month + "/closed", "")
                .status())
        .isEqualTo(204);
  }

  private JsonObject statement(int number) throws Exception {
    YearMonth month = YearMonth.of(2026, number);
    return api.get(
            "pools/"
                + pool.id
                + "/statement?from="
                + month.atDay(1)
                + "&to="
                + month.atEndOfMonth())
        .orFail();
  }

  private List<Double> received() throws Exception {
    return List.of(
        statement(1).number("received"),
        statement(2).number("received"),
        statement(3).number("received"));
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

  private boolean stuckMetric(double count) throws Exception {
    return api.get("/q/metrics")
        .body()
        .contains("flexpool_pool_conversations_stuck{pool=\"%s\"} %s".formatted(pool.id, count));
  }
}
