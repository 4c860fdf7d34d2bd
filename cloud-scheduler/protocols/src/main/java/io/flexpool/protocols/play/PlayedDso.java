package io.flexpool.protocols.play;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import io.flexpool.json.JsonBuilder;
import io.flexpool.protocols.http.Endpoint;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.Isp;
import io.flexpool.protocols.uftp.Market;
import io.flexpool.protocols.uftp.Outgoing;
import io.flexpool.protocols.uftp.SignedMessage;
import io.flexpool.protocols.uftp.SigningKey;
import io.flexpool.secret.Secrets;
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
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A grid operator that speaks UFTP. It keeps what it is sent, and says what its user has it say.
 */
public final class PlayedDso implements AutoCloseable {
  /** The implementation whose known ways it has. */
  public enum Like {
    /** shapeshifter-uftp for Python, which takes a message as often as it comes. */
    PYTHON_LIBRARY,
    /**
     * It answers a repeat with 400, is strict about offers, and leaves a partial order unscaled.
     */
    JAVA_LIBRARY,
    /** The Java library, with limits in place of offsets, and behind OAuth. */
    GOPACS
  }

  private final Like like;
  private final String secret = Secrets.random();
  private final List<Element> requests = new CopyOnWriteArrayList<>();
  private final SigningKey key = SigningKey.generate();
  private final SigningKey aggregatorsKey = SigningKey.generate();
  private final Endpoint endpoint = new Endpoint(Endpoint.newClient(), null);
  private final List<Element> received = new CopyOnWriteArrayList<>();
  private final Market market;
  private final LoopbackServer server;
  private volatile int status = 200;

  public PlayedDso(String domain, ZoneId zone) throws IOException {
    this(domain, zone, Like.PYTHON_LIBRARY);
  }

  public PlayedDso(String domain, ZoneId zone, Like like) throws IOException {
    this.like = like;
    market =
        new Market(
            "3.1.0",
            domain,
            "aggregator.example",
            "ean.871685900012636543",
            zone,
            "EUR",
            like == Like.GOPACS);
    server = new LoopbackServer(this::take);
  }

  /** What a pool's contract with it holds, but for its limits. {@code uftp} has the price. */
  public JsonBuilder contract(JsonBuilder uftp) {
    JsonBuilder login =
        like != Like.GOPACS
            ? new JsonBuilder()
            : new JsonBuilder()
                .put("token_url", server.url() + "/token")
                .put("client_id", "pool")
                .put("client_secret", secret);
    return login
        .put("url", server.url().toString())
        .put("version", market.version())
        .put("private_key", aggregatorsKey.secret())
        .put("poll_seconds", 1)
        .put(
            "uftp",
            uftp.put("convention", like == Like.GOPACS ? "gopacs" : "specification")
                .put("own_domain", market.peerDomain())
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

  /** Accepts an offer, unless it breaks a rule of the implementation. */
  public Element judge(Instant now, Element offer) {
    Set<String> requested =
        requests.stream()
            .filter(request -> request.id("MessageID").equals(offer.id("FlexRequestMessageID")))
            .flatMap(request -> request.children("ISP").stream())
            .map(PlayedDso::slotsOf)
            .collect(Collectors.toSet());
    Element answer = accept(now, offer);
    if (like == Like.PYTHON_LIBRARY) {
      return answer;
    }
    if (offer.has("D-PrognosisMessageID") && received("D-Prognosis", offer).isEmpty()) {
      return answer
          .put("Result", "Rejected")
          .put("RejectionReason", "Unknown reference D-PrognosisMessageID");
    }
    return offer.children("OfferOption").get(0).children("ISP").stream()
            .map(PlayedDso::slotsOf)
            .anyMatch(requested::contains)
        ? answer
        : answer.put("Result", "Rejected").put("RejectionReason", "Request mismatch");
  }

  /** Of a part of the offer. */
  public Element order(Instant now, Element offer, BigDecimal factor) {
    Element order =
        order(now, Element.parse(offer.toString().getBytes(UTF_8))).put("ActivationFactor", factor);
    if (like == Like.PYTHON_LIBRARY) {
      order.put("Price", order.amount("Price").multiply(factor));
      order
          .children("ISP")
          .forEach(
              isp ->
                  isp.put("Power", Math.round((double) isp.whole("Power") * factor.doubleValue())));
    }
    return order;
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
    double factor =
        like != Like.PYTHON_LIBRARY && order.has("ActivationFactor")
            ? order.amount("ActivationFactor").doubleValue()
            : 1;
    long orderedW = 0;
    long lackingW = 0;
    for (int t = 0; t < orderedKw.size(); t++) {
      if (!Double.isNaN(orderedKw.get(t))) {
        long watts = Math.round(1000 * factor * orderedKw.get(t));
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
    BigDecimal price = order.amount("Price").multiply(BigDecimal.valueOf(factor));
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
    if (message.name().equals("FlexRequest")) {
      requests.add(message);
    }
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

  /** Each message that comes asks for its mishap. */
  public void suffer(Supplier<Mishap> mishaps) {
    server.suffer(mishaps);
  }

  /** From now on, it answers 308 at its first address. */
  public void move() {
    server.move();
  }

  @Override
  public void close() {
    server.close();
  }

  private LoopbackServer.Answer take(HttpExchange call, byte[] body) {
    if (like == Like.GOPACS && LoopbackServer.path(call).equals("/token")) {
      boolean known = new String(body, UTF_8).endsWith("client_secret=" + secret);
      return new LoopbackServer.Answer(
          known ? 200 : 401,
          known ? new JsonBuilder().put("access_token", "t" + secret).toString() : "");
    }
    Optional<Element> message =
        SignedMessage.read(body).open(aggregatorsKey.publicKey()).map(Element::parse);
    if (message.isEmpty()
        || (like == Like.GOPACS
            && !("Bearer t" + secret).equals(call.getRequestHeaders().getFirst("Authorization")))) {
      return new LoopbackServer.Answer(401, "");
    }
    String id = message.get().id("MessageID");
    if (like != Like.PYTHON_LIBRARY
        && received.stream().anyMatch(each -> each.id("MessageID").equals(id))) {
      return new LoopbackServer.Answer(400, "Duplicate message");
    }
    int answer = status;
    if (answer == 200) {
      received.add(message.get());
    }
    return new LoopbackServer.Answer(answer, "");
  }

  private static String slotsOf(Element isp) {
    return isp.whole("Start") + "+" + (isp.has("Duration") ? isp.whole("Duration") : 1);
  }
}
