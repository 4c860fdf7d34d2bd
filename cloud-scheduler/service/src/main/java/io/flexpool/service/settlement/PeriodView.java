package io.flexpool.service.settlement;

import io.flexpool.service.balance.Balance;
import io.flexpool.service.balance.HouseholdBalance;
import io.flexpool.service.storage.BalanceRows;
import io.flexpool.service.storage.PoolRow;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A pool's days over a period.
 *
 * @param households the sum of their parts
 * @param days those with a request or a report, up to today
 */
public record PeriodView(
    LocalDate from,
    LocalDate to,
    String currency,
    Balance balance,
    HouseholdBalance households,
    List<PeriodDay> days) {
  /** One of them. */
  public record PeriodDay(LocalDate day, Balance balance, HouseholdBalance households) {}

  public static PeriodView of(PoolRow pool, DateRange period) {
    Map<LocalDate, HouseholdBalance> households =
        BalanceRows.householdDays(pool.id, period.from(), period.to(), Optional.empty());
    List<PeriodDay> days =
        BalanceRows.days(pool.id, period.from(), period.to()).entrySet().stream()
            .map(
                each ->
                    new PeriodDay(
                        each.getKey(),
                        each.getValue(),
                        households.getOrDefault(each.getKey(), HouseholdBalance.NONE)))
            .toList();
    return new PeriodView(
        period.from(),
        period.to(),
        pool.currency,
        Balance.sum(days.stream().map(PeriodDay::balance).toList()),
        households.values().stream().reduce(HouseholdBalance.NONE, HouseholdBalance::plus),
        days);
  }
}
