package io.flexpool.protocols.uftp;

import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Why a message is rejected, in the specification's words where it has some. */
public final class Rejections {
  public static final String ALREADY_SUBMITTED = "Already Submitted";
  public static final String DUPLICATE_IDENTIFIER = "Duplicate Identifier";

  private static final BigDecimal CENT = new BigDecimal("0.01");

  /** What was offered. {@code powerKw} is NaN in the other slots. */
  public record Offered(
      LocalDate date,
      SlotValues powerKw,
      BigDecimal price,
      Instant expires,
      boolean revoked,
      boolean ordered) {}

  private final List<String> reasons = new ArrayList<>();

  private Rejections() {}

  /** All that needs no earlier message. {@code lastDay} is the last that can be planned. */
  public static Optional<String> of(
      Incoming message, Market market, Instant now, LocalDate lastDay) {
    Rejections found = new Rejections();
    found.add("Unsupported version", !message.version().matches("3\\.\\d+\\.\\d+"));
    found.add("Invalid Sender", !message.sender().equals(market.peerDomain()));
    found.add("Unknown Recipient", !message.recipient().equals(market.ownDomain()));
    message.scope().ifPresent(scope -> found.checkScope(scope, market, now, lastDay));
    if (message.content() instanceof Incoming.FlexRequest request) {
      found.checkRequest(request, market, now);
    } else if (message.content() instanceof Incoming.FlexOrder order) {
      found.add("Currency mismatch", !order.currency().equals(market.currency()));
    } else if (message.content() instanceof Incoming.FlexSettlement settlement) {
      found.checkSettlement(settlement, market, now);
    }
    found.add(
        "Reservations are not supported",
        message.content() instanceof Incoming.FlexReservationUpdate);
    return found.all();
  }

  /** An order that came at some time, against its offer. */
  public static Optional<String> of(
      Incoming.FlexOrder order, Offered offer, Market market, Instant receivedAt) {
    if (!order.scope().date().equals(offer.date)) {
      return Optional.of("Reference Period mismatch");
    }
    if (offer.ordered) {
      return Optional.of("Flexibility procured");
    }
    Rejections found = new Rejections();
    found.add("Reference message revoked", offer.revoked);
    found.add("Reference message expired", receivedAt.isAfter(offer.expires));
    found.add(
        "ActivationFactor out of bounds",
        order.factor().compareTo(market.absolute() ? BigDecimal.ONE : Outgoing.MIN_FACTOR) < 0
            || order.factor().compareTo(BigDecimal.ONE) > 0);

    SlotValues orderedKw = Isp.bySlot(order.scope().isps(), offer.powerKw.size(), Isp::maxW);
    // Some operators scale the powers and the price of a partial order, and others repeat the
    // offer's.
    DoublePredicate isScaledBy =
        factor ->
            IntStream.range(0, orderedKw.size())
                .noneMatch(
                    t -> Math.abs(orderedKw.get(t) - factor * offer.powerKw.get(t)) > 0.0011);
    found.add(
        "ISP mismatch",
        IntStream.range(0, orderedKw.size())
            .anyMatch(
                t ->
                    Double.isNaN(offer.powerKw.get(t))
                        ? Math.abs(orderedKw.get(t)) > 0
                        : Double.isNaN(orderedKw.get(t))));
    found.add(
        "Power mismatch", !isScaledBy.test(order.factor().doubleValue()) && !isScaledBy.test(1));
    found.add(
        "Price mismatch",
        differ(order.price(), offer.price.multiply(order.factor()))
            && differ(order.price(), offer.price));
    return found.all();
  }

  static boolean differ(BigDecimal one, BigDecimal other) {
    return one.subtract(other).abs().compareTo(CENT) >= 0;
  }

  private void checkScope(Incoming.Scope scope, Market market, Instant now, LocalDate lastDay) {
    LocalDay day = market.day(scope.date());
    add(
        "ISP duration rejected",
        !scope.ispDuration().matches("P(0Y)?(0M)?(0D)?T(0H)?(15M(0(\\.0+)?S)?|(0M)?900S)"));
    add("Time zone rejected", !hasSameOffsets(scope.zone(), day));
    add("Invalid congestion point", !scope.congestionPoint().equals(market.congestionPoint()));
    add("Period out of bounds", !day.end().isAfter(now) || scope.date().isAfter(lastDay));
    add(
        "ISPs out of bounds",
        scope.isps().stream().anyMatch(isp -> isp.start() + isp.duration() - 1 > day.slots()));
    add(
        "ISP conflict",
        IntStream.range(0, day.slots())
            .anyMatch(t -> scope.isps().stream().filter(isp -> isp.holds(t)).count() > 1));
  }

  private void checkRequest(Incoming.FlexRequest request, Market market, Instant now) {
    List<Isp> isps = request.scope().isps();
    LocalDay day = market.day(request.scope().date());
    long last =
        Math.min(
            isps.stream().mapToLong(isp -> isp.start() + isp.duration() - 1).max().orElseThrow(),
            day.slots());
    add(
        "ExpirationDateTime out of bounds",
        !request.expires().isAfter(now) || request.expires().isAfter(day.slotStart((int) last)));
    add("Lacking Requested Disposition", isps.stream().noneMatch(Isp::requested));
    add(
        "Requested Power discrepancy",
        !market.absolute()
            && isps.stream().anyMatch(isp -> isp.requested() && isp.minW() < 0 && isp.maxW() > 0));
    add("Power discrepancy", isps.stream().anyMatch(isp -> isp.minW() > isp.maxW()));
  }

  private void checkSettlement(Incoming.FlexSettlement settlement, Market market, Instant now) {
    LocalDate today = LocalDate.ofInstant(now, market.zone());
    add("PeriodStart rejected", settlement.from().isAfter(today));
    add(
        "PeriodEnd rejected",
        settlement.to().isAfter(today) || settlement.to().isBefore(settlement.from()));
    add(
        "Period out of bounds",
        settlement.items().stream()
            .anyMatch(
                item ->
                    item.date().isBefore(settlement.from())
                        || item.date().isAfter(settlement.to())));
  }

  private static boolean hasSameOffsets(String zone, LocalDay day) {
    return ZoneId.getAvailableZoneIds().contains(zone)
        && Stream.of(day.start(), day.end())
            .allMatch(
                time ->
                    ZoneId.of(zone)
                        .getRules()
                        .getOffset(time)
                        .equals(day.zone().getRules().getOffset(time)));
  }

  private void add(String reason, boolean holds) {
    if (holds) {
      reasons.add(reason);
    }
  }

  private Optional<String> all() {
    return reasons.isEmpty() ? Optional.empty() : Optional.of(String.join(";", reasons));
  }
}
