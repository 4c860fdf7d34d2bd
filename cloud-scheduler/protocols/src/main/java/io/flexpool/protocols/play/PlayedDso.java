package io.flexpool.protocols.play;

import io.flexpool.json.JsonBuilder;
import io.flexpool.protocols.http.Endpoint;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.Isp;
import io.flexpool.protocols.uftp.Market;
import io.flexpool.protocols.uftp.Outgoing;
import io.flexpool.protocols.uftp.SignedMessage;
import io.flexpool.protocols.uftp.SigningKey;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URI;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A grid operator that speaks UFTP. It keeps what it is sent, and says what its user has it say.
 */
public final class PlayedDso implements AutoCloseable {
  private final SigningKey key = SigningKey.generate();
  private final SigningKey aggregatorsKey = SigningKey.generate();
  private final Endpoint endpoint = new Endpoint(Endpoint.newClient(), null);
  private final List<Element> received = new CopyOnWriteArrayList<>();
  private final Market market;
  private final LoopbackServer server;
  private volatile int status = 200;

  public PlayedDso(String domain, ZoneId zone) throws IOException {
    market =
        new Market(
            "3.1.0", domain, "aggregator.example", "ean.871685900012636543", zone, "EUR", false);
    server =
        new LoopbackServer(
            (call, body) -> {
              Optional<byte[]> xml = SignedMessage.read(body).open(aggregatorsKey.publicKey());
              int answer = xml.isEmpty() ? 401 : status;
              if (answer == 200) {
                received.add(Element.parse(xml.orElseThrow()));
              }
              return new LoopbackServer.Answer(answer, "");
            });
  }

  /** What a pool's contract with it holds, but for its limits. {@code uftp} has the price. */
  public JsonBuilder contract(JsonBuilder uftp) {
    return new JsonBuilder()
        .put("url", server.url().toString())
        .put("version", market.version())
        .put("private_key", aggregatorsKey.secret())
        .put("poll_seconds", 1)
        .put(
            "uftp",
            uftp.put("own_domain", market.peerDomain())
                .put("peer_domain", market.ownDomain())
                .put("peer_key", key.publicKey())
                .put("congestion_point", market.congestionPoint()));
  }

  /** Writes its messages. */
  public Outgoing at(Instant now) {
    return new Outgoing(market, now);
  }

  /** For {@code watts} against the baseline, in the slots from {@code from} up to {@code to}. */
  public Element request(Instant now, LocalDay day, int from, int to, long watts) {
    return at(now)
        .flex("FlexRequest", Outgoing.newId(), day.date())
        .put("Revision", 1)
        .put(
            "ExpirationDateTime",
            Collections.min(List.of(now.plusSeconds(3600), day.slotStart(from))))
        .add(
            new Element("ISP")
                .put("Disposition", "Requested")
                .put("MinPower", Math.min(watts, 10 * watts))
                .put("MaxPower", Math.max(watts, 10 * watts))
                .put("Start", from + 1)
                .put("Duration", to - from));
  }

  public Element accept(Instant now, Element message) {
    return at(now)
        .head(message.name() + "Response", message.id("ConversationID"))
        .put("Result", "Accepted")
        .put(message.name() + "MessageID", message.id("MessageID"));
  }

  /** Of the whole offer. */
  public Element order(Instant now, Element offer) {
    Element option = offer.children("OfferOption").get(0);
    Element order =
        at(now)
            .flex("FlexOrder", offer.id("ConversationID"), offer.date("Period"))
            .put("FlexOfferMessageID", offer.id("MessageID"))
            .put("Price", option.amount("Price"))
            .put("Currency", offer.text("Currency"))
            .put("OrderReference", "order-" + offer.id("MessageID").substring(0, 8))
            .put("OptionReference", option.text("OptionReference"));
    option.children("ISP").forEach(order::add);
    return order;
  }

  /** The share of an order that was not delivered is not paid. */
  public Element settlement(
      Instant now, Element order, SlotValues baselineKw, SlotValues actualKw) {
    Element item =
        new Element("FlexOrderSettlement")
            .put("OrderReference", order.text("OrderReference"))
            .put("Period", order.date("Period"))
            .put("CongestionPoint", market.congestionPoint());
    SlotValues orderedKw =
        Isp.bySlot(
            order.children("ISP").stream().map(isp -> Isp.of(isp, "Power")).toList(),
            actualKw.size(),
            Isp::maxW);
    long orderedW = 0;
    long lackingW = 0;
    for (int t = 0; t < orderedKw.size(); t++) {
      if (!Double.isNaN(orderedKw.get(t))) {
        long watts = Math.round(1000 * orderedKw.get(t));
        long delivered =
            Math.max(
                Math.min(watts, 0),
                Math.min(
                    Math.round(1000 * (actualKw.get(t) - baselineKw.get(t))), Math.max(watts, 0)));
        item.add(
            new Element("ISP")
                .put("Start", t + 1)
                .put("BaselinePower", Math.round(1000 * baselineKw.get(t)))
                .put("OrderedFlexPower", watts)
                .put("ActualPower", Math.round(1000 * actualKw.get(t)))
                .put("DeliveredFlexPower", delivered)
                .put("PowerDeficiency", watts - delivered));
        orderedW += Math.abs(watts);
        lackingW += Math.abs(watts - delivered);
      }
    }
    BigDecimal price = order.amount("Price");
    BigDecimal penalty =
        price
            .multiply(BigDecimal.valueOf(lackingW))
            .divide(BigDecimal.valueOf(orderedW), 4, RoundingMode.HALF_UP);
    return at(now)
        .head("FlexSettlement", Outgoing.newId())
        .put("Result", "Accepted")
        .put("PeriodStart", order.date("Period"))
        .put("PeriodEnd", order.date("Period"))
        .put("Currency", market.currency())
        .add(
            item.put("Price", price)
                .put("Penalty", penalty)
                .put("NetSettlement", price.subtract(penalty)));
  }

  public String seal(Element message) {
    return SignedMessage.seal(market.ownDomain(), "DSO", message.toString(), key).toXml();
  }

  public void send(URI service, Element message) throws IOException {
    endpoint.post(service.resolve(SignedMessage.PATH), SignedMessage.CONTENT_TYPE, seal(message));
  }

  public List<Element> received() {
    return List.copyOf(received);
  }

  /** Those of a type in the conversation of a message. */
  public List<Element> received(String type, Element about) {
    return received.stream()
        .filter(
            each ->
                each.name().equals(type)
                    && each.id("ConversationID").equals(about.id("ConversationID")))
        .toList();
  }

  /** With another status than 200, it keeps nothing. */
  public void answerWith(int httpStatus) {
    status = httpStatus;
  }

  @Override
  public void close() {
    server.close();
  }
}
