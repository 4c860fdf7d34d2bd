package io.flexpool.protocols.uftp;

import io.flexpool.series.SlotValues;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes the aggregator's messages. Each is valid in both 3.0 and 3.1. */
public record Outgoing(Market market, Instant now) {
  /** The least part of an offer that may be ordered. */
  static final BigDecimal MIN_FACTOR = new BigDecimal("0.10");

  /** What we say of one order's settlement. A null {@code dispute} accepts it. */
  public record Verdict(@Nullable String reference, @Nullable String dispute) {}

  public static String newId() {
    return UUID.randomUUID().toString();
  }

  public Element test() {
    return head("TestMessage", newId());
  }

  public Element response(Incoming to, Optional<String> rejection) {
    Element response = inVersionOf(to, head(to.type() + "Response", to.conversation()));
    // The schema gives the answer to a test no result.
    return to.content() instanceof Incoming.Test
        ? response
        : response
            .put("Result", rejection.isEmpty() ? "Accepted" : "Rejected")
            .put("RejectionReason", rejection.orElse(null))
            .put(to.type() + "MessageID", to.id());
  }

  public Element settlementResponse(
      Incoming to, Optional<String> rejection, List<Verdict> verdicts) {
    Element response = response(to, rejection);
    verdicts.forEach(
        each ->
            response.add(
                new Element("FlexOrderSettlementStatus")
                    .put("OrderReference", each.reference)
                    .put("Disposition", each.dispute == null ? "Accepted" : "Disputed")
                    .put("DisputeReason", each.dispute)));
    return response;
  }

  /**
   * {@code powerKw} is NaN in the slots that are not offered, and the same in the others of each of
   * the request's ISPs. The offer repeats those, less any first slots.
   */
  public Element offer(
      Incoming to,
      Incoming.FlexRequest request,
      SlotValues powerKw,
      BigDecimal price,
      Instant expires,
      @Nullable String prognosisId) {
    Element option =
        new Element("OfferOption")
            .put("OptionReference", "1")
            .put("Price", price)
            .put("MinActivationFactor", market.absolute() ? null : MIN_FACTOR);
    for (Isp isp : request.scope().isps()) {
      int[] slots =
          IntStream.range(0, powerKw.size())
              .filter(t -> isp.holds(t) && !Double.isNaN(powerKw.get(t)))
              .toArray();
      if (slots.length > 0) {
        option.add(isp(powerKw.get(slots[0]), slots[0] + 1L, slots.length));
      }
    }
    return inVersionOf(to, flex("FlexOffer", to.conversation(), request.scope().date()))
        .put("ExpirationDateTime", expires)
        .put("FlexRequestMessageID", to.id())
        .put("ContractID", request.contractId())
        .put("D-PrognosisMessageID", prognosisId)
        .put("Currency", market.currency())
        .add(option);
  }

  public Element revocation(String conversation, String offerId) {
    return head("FlexOfferRevocation", conversation).put("FlexOfferMessageID", offerId);
  }

  /** Of the offer that answered a request. */
  public Element revocation(Incoming request, String offerId) {
    return inVersionOf(request, revocation(request.conversation(), offerId));
  }

  public Element prognosis(LocalDate date, long revision, SlotValues powerKw) {
    Element prognosis = flex("D-Prognosis", newId(), date).put("Revision", revision);
    for (int t = 0; t < powerKw.size(); t++) {
      prognosis.add(isp(powerKw.get(t), t + 1L, 1));
    }
    return prognosis;
  }

  /** What every message begins with. */
  public Element head(String type, String conversation) {
    return new Element(type)
        .put("Version", market.version())
        .put("SenderDomain", market.ownDomain())
        .put("RecipientDomain", market.peerDomain())
        .put("TimeStamp", now.truncatedTo(ChronoUnit.MILLIS))
        .put("MessageID", newId())
        .put("ConversationID", conversation);
  }

  /** What every message about a day begins with. */
  public Element flex(String type, String conversation, LocalDate date) {
    return head(type, conversation)
        .put("ISP-Duration", "PT15M")
        .put("TimeZone", market.zone())
        .put("Period", date)
        .put("CongestionPoint", market.congestionPoint());
  }

  /** An answer keeps the version of its conversation, if that is one of ours. */
  private static Element inVersionOf(Incoming message, Element answer) {
    return message.version().matches("3\\.[01]\\.\\d{1,3}")
        ? answer.put("Version", message.version())
        : answer;
  }

  private static Element isp(double kw, long start, long duration) {
    return new Element("ISP")
        .put("Power", Math.round(1000 * kw))
        .put("Start", start)
        .put("Duration", duration);
  }
}
