package io.flexpool.service.grid.uftp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.Incoming;
import io.flexpool.protocols.uftp.Outgoing;
import io.flexpool.protocols.uftp.OwnAccount;
import io.flexpool.series.SlotValues;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.settlement.SettledPayments;
import io.flexpool.service.settlement.Settlement;
import io.flexpool.service.storage.BalanceRows;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.GridMessageRow;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Checks a FlexSettlement against the pools' own statements, and enters what is accepted as a
 * payment.
 */
@Singleton
class UftpSettlements {
  /** An order, which may be another pool's with the same operator. */
  private record Order(Contract contract, ConversationRow row, LocalDate day) {
    boolean matches(Incoming.Item item) {
      return day.equals(item.date())
          && contract.uftp().congestionPoint().equals(item.congestionPoint())
          && Objects.equals(row.orderReference, item.reference());
    }
  }

  private final Settlement settlementBooks;
  private final Clock clock;

  UftpSettlements(Settlement settlementBooks, Clock clock) {
    this.settlementBooks = settlementBooks;
    this.clock = clock;
  }

  /** The schema wants a status for each item even then. */
  static Element rejection(
      Outgoing out, Incoming message, Incoming.FlexSettlement settlement, String reason) {
    return out.settlementResponse(
        message,
        Optional.of(reason),
        settlement.items().stream()
            .map(item -> new Outgoing.Verdict(item.reference(), reason))
            .toList());
  }

  void check(
      Contract contract,
      ConversationRow row,
      Incoming message,
      Incoming.FlexSettlement settlement) {
    Outgoing out = new Outgoing(contract.market(), clock.instant());
    row.title = "Settlement, " + settlement.from() + " to " + settlement.to();
    List<Order> orders = orders(contract, settlement);
    if (orders.stream()
        .anyMatch(
            order ->
                UftpState.of(order.row) == UftpState.ORDERED
                    && !GridMessageRow.isUndelivered(order.row.id, "FlexOrderResponse")
                    && settlement.items().stream().noneMatch(order::matches))) {
      row.become(UftpState.REFUSED, "Missing Settlement Items");
      Contract.send(row, rejection(out, message, settlement, row.note), out.now());
      return;
    }

    // Before any pool's books are locked here, as they are brought up to date in transactions of
    // their own.
    orders.forEach(order -> settlementBooks.update(order.contract.pool().id, order.day, order.day));
    List<Order> open = new ArrayList<>(orders);
    List<Outgoing.Verdict> verdicts = new ArrayList<>();
    for (Incoming.Item item : settlement.items()) {
      Optional<Order> order = open.stream().filter(each -> each.matches(item)).findFirst();
      order.ifPresent(open::remove);
      verdicts.add(
          new Outgoing.Verdict(
              item.reference(),
              order.isEmpty()
                  ? "There is no such order"
                  : judge(order.get(), item, row, settlement.currency()).orElse(null)));
    }
    long disputed = verdicts.stream().filter(verdict -> verdict.dispute() != null).count();
    row.become(
        disputed == 0 ? UftpState.SETTLED : UftpState.DISPUTED,
        disputed == 0 ? "" : disputed + " of " + verdicts.size() + " orders are disputed");
    orders.stream()
        .map(order -> order.contract.pool().id)
        .distinct()
        .sorted()
        .forEach(SettledPayments::enterDue);
    Contract.send(row, out.settlementResponse(message, Optional.empty(), verdicts), out.now());
  }

  private static List<Order> orders(Contract contract, Incoming.FlexSettlement settlement) {
    return ContractRow.with(contract.uftp().peerDomain()).stream()
        .map(Contract::of)
        .filter(
            each ->
                each.uftp().ownDomain().equals(contract.uftp().ownDomain())
                    && each.uftp().peerKey().equals(contract.uftp().peerKey()))
        .flatMap(
            each ->
                ConversationRow.orders(each.row().id, settlement.from(), settlement.to()).stream()
                    .map(row -> new Order(each, row, Objects.requireNonNull(row.day))))
        .toList();
  }

  private static Optional<String> judge(
      Order order, Incoming.Item item, ConversationRow settlement, String currency) {
    Instant issuedAt = Element.parse(settlement.source.getBytes(UTF_8)).instant("TimeStamp");
    if (order.row.settledAt != null && issuedAt.isBefore(order.row.settledAt)) {
      return Optional.of("A later settlement of this order has been accepted");
    }
    Contract contract = order.contract;
    double orderedKwh = SlotValues.of(order.row.offsetsKw).absoluteKwh();
    double lackingKwh =
        BalanceRows.requests(contract.pool().id, order.day, order.day).stream()
            .filter(each -> each.id().equals(contract.requestId(order.row)))
            .findFirst()
            .map(
                own ->
                    own.unmeasuredKwh()
                        + Objects.requireNonNullElse(
                            own.overLimitKwh(),
                            own.shortKwh() + Math.max(0, orderedKwh - own.promisedKwh())))
            .orElse(orderedKwh);
    // An operator that leaves a partial order unscaled may state the whole offer's price here too.
    BigDecimal whole = order.row.offeredPrice;
    BigDecimal price =
        whole != null && whole.compareTo(item.price()) == 0
            ? whole
            : Objects.requireNonNull(order.row.price);
    Optional<String> dispute =
        new OwnAccount(price, contract.pool().currency, orderedKwh, lackingKwh)
            .dispute(item, currency, contract.market());
    order.row.become(
        dispute.isEmpty() ? UftpState.SETTLED : UftpState.DISPUTED, dispute.orElse(""));
    order.row.settlement = settlement.id;
    if (dispute.isEmpty()) {
      order.row.settled = item.net();
      order.row.settledAt = issuedAt;
    }
    return dispute;
  }

  /** Enters whatever has been settled and is in no payment yet. */
  void enterPayments(Contract contract) {
    SettledPayments.enterDue(contract.pool().id);
  }
}
