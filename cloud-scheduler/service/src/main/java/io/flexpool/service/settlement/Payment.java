package io.flexpool.service.settlement;

import io.flexpool.service.balance.Amounts;
import io.flexpool.service.storage.PaymentRow;
import java.math.BigDecimal;
import java.time.YearMonth;

/**
 * Money that the pool got for a month. It is in the statements that cover that month whole.
 *
 * @param householdPercent the part that households share, by what each delivered in the month
 */
public record Payment(
    String month, String id, BigDecimal amount, double householdPercent, String note) {
  public static Payment of(PaymentRow row) {
    return new Payment(
        YearMonth.from(row.month).toString(),
        row.name,
        Amounts.money(row.cents),
        row.householdPercent,
        row.note);
  }
}
