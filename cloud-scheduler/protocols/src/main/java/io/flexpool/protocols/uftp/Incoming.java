package io.flexpool.protocols.uftp;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A message from a grid operator, whose signature holds. */
public record Incoming(
    String type,
    String version,
    String sender,
    String recipient,
    String id,
    String conversation,
    Content content) {
  /** What it says. */
  public sealed interface Content {}

  /** The day and the place that a message is about. */
  public record Scope(
      String ispDuration, String zone, LocalDate date, String congestionPoint, List<Isp> isps) {}

  /** It is answered whatever it holds. */
  public record Test() implements Content {}

  /** An answer. One to a test refers to its conversation alone. */
  public record Response(@Nullable String reference, boolean accepted, String reason)
      implements Content {}

  /** Asks for an offer. */
  public record FlexRequest(
      Scope scope, long revision, Instant expires, @Nullable String contractId)
      implements Content {}

  /** {@code offerId} is null in an order without an offer. */
  public record FlexOrder(
      Scope scope,
      @Nullable String offerId,
      BigDecimal price,
      String currency,
      String reference,
      BigDecimal factor)
      implements Content {}

  /** What the operator will pay for the orders of a period. */
  public record FlexSettlement(LocalDate from, LocalDate to, String currency, List<Item> items)
      implements Content {}

  /** One order's part of a settlement. */
  public record Item(
      @Nullable String reference,
      LocalDate date,
      String congestionPoint,
      BigDecimal price,
      BigDecimal penalty,
      BigDecimal net,
      double orderedKwh,
      double deliveredKwh,
      double deficiencyKwh) {}

  /** Belongs to bilateral reservations, which we do not take. */
  public record FlexReservationUpdate() implements Content {}

  public static Incoming read(byte[] xml) {
    Element root = Element.parse(xml);
    root.instant("TimeStamp");
    return new Incoming(
        root.name(),
        root.text("Version"),
        root.text("SenderDomain"),
        root.text("RecipientDomain"),
        root.id("MessageID"),
        root.id("ConversationID"),
        content(root));
  }

  public Optional<Scope> scope() {
    return Optional.ofNullable(
        content instanceof FlexRequest request
            ? request.scope
            : content instanceof FlexOrder order ? order.scope : null);
  }

  private static Content content(Element root) {
    return switch (root.name()) {
      case "TestMessage" -> new Test();
      case "TestMessageResponse" ->
          new Response(null, !"Rejected".equals(root.textOrNull("Result")), reason(root));
      case "FlexOfferResponse", "FlexOfferRevocationResponse", "D-PrognosisResponse" ->
          new Response(
              root.id(root.name().replace("Response", "MessageID")),
              choice(root, "Result", "Accepted", "Rejected"),
              reason(root));
      case "FlexRequest" ->
          new FlexRequest(
              scope(
                  root,
                  isp ->
                      Isp.of(
                          isp,
                          isp.whole("MinPower"),
                          isp.whole("MaxPower"),
                          isp.has("Disposition")
                              && choice(isp, "Disposition", "Requested", "Available"))),
              root.whole("Revision"),
              root.instant("ExpirationDateTime"),
              root.textOrNull("ContractID"));
      case "FlexOrder" ->
          new FlexOrder(
              scope(root, isp -> Isp.of(isp, "Power")),
              root.has("FlexOfferMessageID") ? root.id("FlexOfferMessageID") : null,
              root.amount("Price"),
              root.text("Currency"),
              root.text("OrderReference"),
              root.has("ActivationFactor") ? root.amount("ActivationFactor") : BigDecimal.ONE);
      case "FlexSettlement" ->
          new FlexSettlement(
              root.date("PeriodStart"),
              root.date("PeriodEnd"),
              root.text("Currency"),
              root.children("FlexOrderSettlement").stream().map(Incoming::item).toList());
      case "FlexReservationUpdate" -> new FlexReservationUpdate();
      default ->
          throw new BadInputException(
              Fault.MALFORMED,
              Text.quote(root.name())
                  + " is no message that a grid operator sends to an aggregator");
    };
  }

  private static Scope scope(Element root, Function<Element, Isp> isp) {
    return new Scope(
        root.text("ISP-Duration"),
        root.text("TimeZone"),
        root.date("Period"),
        root.text("CongestionPoint"),
        root.children("ISP").stream().map(isp).toList());
  }

  private static Item item(Element item) {
    ToDoubleFunction<String> kwh =
        power ->
            item.children("ISP").stream()
                .filter(isp -> isp.has(power) || !power.equals("PowerDeficiency"))
                .mapToDouble(isp -> Isp.of(isp, power).kwh())
                .sum();
    return new Item(
        item.textOrNull("OrderReference"),
        item.date("Period"),
        item.text("CongestionPoint"),
        item.amount("Price"),
        item.has("Penalty") ? item.amount("Penalty") : BigDecimal.ZERO,
        item.amount("NetSettlement"),
        kwh.applyAsDouble("OrderedFlexPower"),
        kwh.applyAsDouble("DeliveredFlexPower"),
        kwh.applyAsDouble("PowerDeficiency"));
  }

  private static String reason(Element root) {
    return Objects.requireNonNullElse(root.textOrNull("RejectionReason"), "");
  }

  private static boolean choice(Element element, String attribute, String yes, String no) {
    String value = element.text(attribute);
    Checks.require(
        value.equals(yes) || value.equals(no),
        attribute + " must be " + yes + " or " + no + ", not " + Text.quote(value));
    return value.equals(yes);
  }
}
