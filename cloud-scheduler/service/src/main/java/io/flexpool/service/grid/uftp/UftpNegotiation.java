package io.flexpool.service.grid.uftp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.Incoming;
import io.flexpool.protocols.uftp.Isp;
import io.flexpool.protocols.uftp.Outgoing;
import io.flexpool.protocols.uftp.PowerMeaning;
import io.flexpool.protocols.uftp.Rejections;
import io.flexpool.series.SlotValues;
import io.flexpool.service.feeds.Forecasts;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.PoolFigures;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.ConversationRow.Kind;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.time.Slots;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** Takes a UFTP request to its offer and its order. */
@Singleton
public class UftpNegotiation {
  private static final int USUAL_HOLD_MINUTES = 120;
  private static final String UNCHOSEN_MEANING =
      "Some operators mean this as a limit, not as an offset. Choose the operator's convention in"
          + " the contract";

  private final CapacityReservations reservations;
  private final Prognoses prognoses;
  private final Forecasts forecasts;
  private final PoolFigures figures;
  private final Clock clock;

  UftpNegotiation(
      CapacityReservations reservations,
      Prognoses prognoses,
      Forecasts forecasts,
      PoolFigures figures,
      Clock clock) {
    this.reservations = reservations;
    this.prognoses = prognoses;
    this.forecasts = forecasts;
    this.figures = figures;
    this.clock = clock;
  }

  /** The offer that an order is for. */
  Optional<ConversationRow> offerOf(Contract contract, Incoming message) {
    String offerId = message.content() instanceof Incoming.FlexOrder order ? order.offerId() : null;
    return offerId == null
        ? Optional.empty()
        : ConversationRow.withOffer(contract.row().id, offerId.toLowerCase(Locale.ROOT));
  }

  /** A higher revision takes the place of those before it in its conversation. */
  void takeRequest(
      Contract contract, ConversationRow row, Incoming message, Incoming.FlexRequest request) {
    List<ConversationRow> earlier =
        ConversationRow.in(
                contract.row().id,
                UftpState.NEEDS_APPROVAL,
                UftpState.WAITING,
                UftpState.OFFERED,
                UftpState.ORDERED)
            .stream()
            .filter(
                each ->
                    each.id != row.id
                        && each.kind == Kind.REQUEST
                        && each.key.startsWith(message.conversation()))
            .toList();
    if (earlier.stream()
        .anyMatch(
            each ->
                ((Incoming.FlexRequest) UftpText.source(each).content()).revision()
                    >= request.revision())) {
      respond(contract, row, message, Optional.of("Subordinate sequence number"));
      row.become(UftpState.REFUSED, "Subordinate sequence number");
      return;
    }
    respond(contract, row, message, Optional.empty());
    for (ConversationRow each : earlier) {
      if (UftpState.of(each) == UftpState.OFFERED) {
        revoke(contract, each, "A later revision took its place");
      } else if (UftpState.of(each) != UftpState.ORDERED) {
        each.become(UftpState.CANCELLED, "A later revision took its place");
      }
    }
    await(contract, row, message);
    row.expiresAt = request.expires();
  }

  void takeOrder(
      Contract contract,
      ConversationRow row,
      Incoming message,
      Incoming.FlexOrder order,
      Instant receivedAt) {
    if (row.kind == Kind.ORDER) {
      if (order.offerId() != null) {
        refuse(contract, row, "Unknown reference FlexOfferMessageID");
      } else if (!Boolean.TRUE.equals(contract.uftp().unsolicitedOrders())) {
        refuse(contract, row, "The contract allows no order without an offer");
      } else {
        await(contract, row, message);
        row.expiresAt = row.startAt;
      }
      return;
    }

    boolean ordered = row.orderReference != null;
    Optional<String> rejection =
        Rejections.of(
                order,
                new Rejections.Offered(
                    Objects.requireNonNull(row.day),
                    SlotValues.of(row.powerKw),
                    Objects.requireNonNull(row.price),
                    Objects.requireNonNull(row.expiresAt),
                    UftpState.of(row) == UftpState.REVOKED
                        || UftpState.of(row) == UftpState.REJECTED,
                    ordered),
                contract.market(),
                receivedAt)
            .or(
                () ->
                    Optional.of("Reference message expired")
                        .filter(unused -> UftpState.of(row) != UftpState.OFFERED));
    respond(contract, row, message, rejection);
    if (rejection.isEmpty()) {
      // An order shows that the offer has arrived, whatever became of our tries.
      row.acknowledged = true;
      GridMessageRow.first(row.contract, true, Objects.requireNonNull(row.messageId))
          .ifPresent(offer -> GridMessageRow.markSent(offer.id));
      BigDecimal price = Objects.requireNonNull(row.price).multiply(order.factor());
      reservations.scale(contract, row, order.factor().doubleValue());
      confirm(
          row,
          order,
          order.price().subtract(price).abs().doubleValue() < 0.01 ? order.price() : price);
    }
  }

  void takeOfferResponse(Contract contract, ConversationRow row, Incoming.Response response) {
    if (response.accepted() && !row.acknowledged) {
      row.acknowledged = true;
      if (UftpState.of(row) == UftpState.REVOKED) {
        sendRevocation(contract, row);
      }
    } else if (!response.accepted()
        && !row.acknowledged
        && UftpState.of(row) == UftpState.OFFERED) {
      reservations.release(contract, row);
      row.become(UftpState.REJECTED, response.reason());
    }
  }

  /** An order is told so. A request simply gets no offer. */
  void refuse(Contract contract, ConversationRow row, String reason) {
    if (row.kind == Kind.ORDER) {
      respond(contract, row, UftpText.source(row), Optional.of(reason));
    }
    row.become(UftpState.REFUSED, reason);
  }

  /** A person's decision on a request or an order that waits for one. */
  public void decide(Contract contract, ConversationRow row, boolean approve) {
    if (approve) {
      row.become(UftpState.WAITING, "");
    } else {
      refuse(contract, row, "Declined by the aggregator");
    }
  }

  /** Whether the grid operator may still count on an offer or an order. */
  public boolean hasOpenPromise(Contract contract) {
    Instant now = clock.instant();
    return ConversationRow.in(contract.row().id, UftpState.OFFERED, UftpState.ORDERED).stream()
        .anyMatch(row -> row.endAt != null && row.endAt.isAfter(now));
  }

  void advance(Contract contract) {
    Instant now = clock.instant();
    for (ConversationRow row : ConversationRow.in(contract.row().id, UftpState.OFFERED)) {
      if (now.isAfter(Objects.requireNonNull(row.expiresAt))) {
        reservations.release(contract, row);
        row.become(UftpState.EXPIRED, "No order came");
      } else if (!reservations.isKept(contract, row)) {
        revoke(contract, row, "The pool can no longer give it");
      }
    }
    for (ConversationRow row :
        ConversationRow.in(contract.row().id, UftpState.NEEDS_APPROVAL, UftpState.WAITING)) {
      if (row.kind == Kind.REQUEST || row.kind == Kind.ORDER) {
        advance(contract, row, contract.pool().day(Objects.requireNonNull(row.day)), now);
      }
    }
  }

  private void advance(Contract contract, ConversationRow row, PoolDay day, Instant now) {
    if (row.note.equals(UNCHOSEN_MEANING) && contract.hasChosenMeaning()) {
      row.become(UftpState.WAITING, "");
      await(contract, row, UftpText.source(row));
    }
    if (UftpState.of(row) == UftpState.REFUSED) {
      return;
    }
    if (!now.isBefore(Objects.requireNonNull(row.expiresAt))) {
      refuse(
          contract,
          row,
          UftpState.of(row) == UftpState.NEEDS_APPROVAL
              ? "Nobody approved it in time"
              : "The homes had made no offers for the day in time");
    } else if (!OfferRow.haveGathered(day, now)) {
      forecasts.publishEarly(contract.held(), day);
    } else if (UftpState.of(row) == UftpState.WAITING) {
      Incoming message = UftpText.source(row);
      row.asked = UftpText.of(contract, message, figures.of(contract).baselineKw(day));
      if (contract.pool().stopped) {
        refuse(contract, row, "The pool is stopped");
      } else if (message.content() instanceof Incoming.FlexRequest request) {
        offer(contract, row, day, message, request);
      } else if (message.content() instanceof Incoming.FlexOrder order) {
        acceptIfPossible(contract, row, day, message, order);
      }
    }
  }

  private void offer(
      Contract contract,
      ConversationRow row,
      PoolDay day,
      Incoming message,
      Incoming.FlexRequest request) {
    Instant now = clock.instant();
    // A slot is left for the order to come before anything begins.
    int first =
        day.day().start().isAfter(now.plusSeconds(2L * Slots.SECONDS))
            ? 0
            : figures.openSlot(day) + 2;
    Optional<Prognoses.Sent> prognosis = prognoses.last(contract, day);
    if (!reservations.holdFirmPart(
        contract,
        row,
        day,
        request.scope().isps(),
        first,
        prognosis.map(Prognoses.Sent::powerKw))) {
      refuse(contract, row, "The pool has nothing that is firm to offer");
      return;
    }
    Instant held =
        now.plus(
                Duration.ofMinutes(
                    Objects.requireNonNullElse(contract.uftp().holdMinutes(), USUAL_HOLD_MINUTES)))
            .truncatedTo(ChronoUnit.SECONDS);
    Instant expires =
        Collections.min(
            List.of(
                Collections.max(List.of(held, request.expires())),
                Slots.plus(Objects.requireNonNull(row.startAt), -1)));
    BigDecimal price =
        BigDecimal.valueOf(
                contract.uftp().pricePerKwh() * SlotValues.of(row.offsetsKw).absoluteKwh())
            .setScale(2, RoundingMode.HALF_UP);
    row.price = price;
    row.expiresAt = expires;
    row.offeredPrice = price;
    row.offeredKwh = SlotValues.of(row.offsetsKw).absoluteKwh();
    row.messageId =
        Contract.send(
            row,
            new Outgoing(contract.market(), now)
                .offer(
                    message,
                    request,
                    SlotValues.of(row.powerKw),
                    price,
                    expires,
                    // The Java library looks for it in the offer's own conversation, and then
                    // rejects the offer.
                    prognosis
                        .filter(unused -> Boolean.TRUE.equals(contract.uftp().namesPrognosis()))
                        .map(Prognoses.Sent::messageId)
                        .orElse(null)),
            now);
    row.become(UftpState.OFFERED, "");
  }

  private void acceptIfPossible(
      Contract contract,
      ConversationRow row,
      PoolDay day,
      Incoming message,
      Incoming.FlexOrder order) {
    Optional<String> refusal =
        reservations.holdInFull(
            contract,
            row,
            day,
            Isp.bySlot(order.scope().isps(), day.day().slots(), Isp::maxW),
            prognoses.last(contract, day).map(Prognoses.Sent::powerKw));
    if (refusal.isPresent()) {
      refuse(contract, row, refusal.get());
    } else {
      respond(contract, row, message, refusal);
      confirm(row, order, order.price());
    }
  }

  /** Has a request, or an order without an offer, wait for the homes and for any approval. */
  private void await(Contract contract, ConversationRow row, Incoming message) {
    PoolDay day = contract.pool().day(Objects.requireNonNull(row.day));
    List<Isp> isps = message.scope().orElseThrow().isps().stream().filter(Isp::requested).toList();
    SlotValues baselineKw = figures.of(contract).baselineKw(day);
    row.span(day.day(), Isp.bySlot(isps, day.day().slots(), Isp::maxW));
    row.asked = UftpText.of(contract, message, baselineKw);
    if (UftpText.meaning(contract, message, baselineKw) == PowerMeaning.FEED_IN_LIMIT) {
      refuse(contract, row, "The pool feeds nothing in, so it cannot serve a limit on feed-in");
    } else if (!contract.hasChosenMeaning() && couldBeLimit(row, isps)) {
      row.become(UftpState.NEEDS_APPROVAL, UNCHOSEN_MEANING);
    } else {
      row.become(contract.needsApproval() ? UftpState.NEEDS_APPROVAL : UftpState.WAITING, "");
    }
  }

  /**
   * Only a power below zero is surely an offset, and GOPACS names a service in its orders for a
   * limit on feed-in.
   */
  private static boolean couldBeLimit(ConversationRow row, List<Isp> isps) {
    return isps.stream().anyMatch(isp -> isp.maxW() >= 0)
        || (row.kind == Kind.ORDER && Element.parse(row.source.getBytes(UTF_8)).has("ServiceType"));
  }

  private static void confirm(ConversationRow row, Incoming.FlexOrder order, BigDecimal price) {
    row.price = price;
    row.orderReference = order.reference();
    row.title = "Order " + order.reference();
    row.become(UftpState.ORDERED, "");
  }

  /**
   * An offer may be revoked only once it is acknowledged, but no order for it is taken from now on.
   */
  private void revoke(Contract contract, ConversationRow row, String why) {
    reservations.release(contract, row);
    row.become(UftpState.REVOKED, why);
    if (row.acknowledged) {
      sendRevocation(contract, row);
    }
  }

  private void sendRevocation(Contract contract, ConversationRow row) {
    Contract.send(
        row,
        new Outgoing(contract.market(), clock.instant())
            .revocation(UftpText.source(row), Objects.requireNonNull(row.messageId)),
        clock.instant());
  }

  private void respond(
      Contract contract, ConversationRow row, Incoming to, Optional<String> rejection) {
    Contract.send(
        row,
        new Outgoing(contract.market(), clock.instant()).response(to, rejection),
        clock.instant());
  }
}
