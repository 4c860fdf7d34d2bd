package io.flexpool.service.settlement;

import io.flexpool.service.balance.MonthShares;
import io.flexpool.service.storage.BalanceRows;
import io.flexpool.service.storage.ChangedDays;
import io.flexpool.service.storage.PaymentRow;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;

/** A month's payments, and how they are divided. */
record PaidMonth(YearMonth month, List<PaymentRow> payments, MonthShares shares) {
  /** Those that a period covers whole. */
  static List<PaidMonth> within(String pool, DateRange range) {
    return range.months().stream().filter(range::covers).map(month -> of(pool, month)).toList();
  }

  private static PaidMonth of(String pool, YearMonth month) {
    List<PaymentRow> payments = PaymentRow.of(pool, month);
    long cents = payments.stream().mapToLong(PaymentRow::householdCents).sum();
    boolean makesUp = ChangedDays.makesUpLosses(pool, month);
    return new PaidMonth(
        month,
        payments,
        new MonthShares(
            cents,
            cents == 0 && !makesUp
                ? Map.of()
                : BalanceRows.households(pool, month.atDay(1), month.atEndOfMonth()),
            makesUp));
  }
}
