package io.flexpool.service.settlement;

import io.flexpool.json.JsonSource;
import io.flexpool.service.balance.Amounts;
import io.flexpool.service.storage.ChangedDays;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.Locks;
import io.flexpool.service.storage.PaymentRow;
import java.math.RoundingMode;
import java.time.YearMonth;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Puts each cent that a grid operator has settled into exactly one payment. That is its own
 * month's, or else that of the first open month after it.
 */
public final class SettledPayments {
  private SettledPayments() {}

  /** Only what has changed is added, so an order that is settled again counts once. */
  public static void enterDue(String pool) {
    if (ConversationRow.unpaid(pool).isEmpty()) {
      return;
    }
    Locks.settlement(pool);
    Set<YearMonth> closed = ChangedDays.closedMonths(pool);
    for (ConversationRow order : ConversationRow.unpaid(pool)) {
      // Another transaction may have entered a part of it before this one got the lock.
      order.reload();
      YearMonth own = YearMonth.from(Objects.requireNonNull(order.day));
      YearMonth month =
          Stream.iterate(own, each -> each.plusMonths(1))
              .filter(each -> !closed.contains(each))
              .findFirst()
              .orElseThrow();
      long cents =
          Amounts.cents(Objects.requireNonNull(order.settled).setScale(2, RoundingMode.HALF_UP));
      payment(ContractRow.findById(order.contract), own, month).cents += cents - order.paidCents;
      order.paidCents = cents;
      order.paidIn = month.atDay(1);
    }
  }

  /**
   * What came while a month was closed moves into it, unless it stands in another closed month by
   * now.
   */
  static void takeBack(String pool, YearMonth month) {
    Set<YearMonth> closed = ChangedDays.closedMonths(pool);
    for (PaymentRow late : PaymentRow.lateFor(pool, month)) {
      if (!closed.contains(YearMonth.from(late.month))) {
        String name = late.name.substring(0, late.name.length() - suffix(month).length());
        PaymentRow own =
            PaymentRow.named(pool, month, name)
                .orElseGet(
                    () ->
                        create(
                            pool,
                            month,
                            name,
                            late.householdPercent,
                            "Settled by the grid operator"));
        own.cents += late.cents;
        late.delete();
        SettledOrder.rows(pool, DateRange.of(month))
            .filter(order -> late.month.equals(order.paidIn))
            .forEach(order -> order.paidIn = month.atDay(1));
      }
    }
  }

  private static PaymentRow payment(ContractRow contract, YearMonth own, YearMonth month) {
    boolean late = !own.equals(month);
    String name = "uftp-" + contract.name + (late ? suffix(own) : "");
    return PaymentRow.named(contract.pool, month, name)
        .orElseGet(
            () -> {
              PaymentRow row =
                  create(
                      contract.pool,
                      month,
                      name,
                      JsonSource.parseOwn(contract.settings)
                          .object("uftp")
                          .numberOr("household_percent", 0),
                      "Settled by "
                          + contract.peerDomain
                          + (late ? " for " + own + ", which was closed" : ""));
              row.lateFor = late ? own.atDay(1) : null;
              return row;
            });
  }

  private static PaymentRow create(
      String pool, YearMonth month, String name, double householdPercent, String note) {
    PaymentRow row = new PaymentRow(pool, month, name);
    row.householdPercent = householdPercent;
    row.note = note;
    row.persist();
    return row;
  }

  private static String suffix(YearMonth month) {
    return "-" + month;
  }
}
