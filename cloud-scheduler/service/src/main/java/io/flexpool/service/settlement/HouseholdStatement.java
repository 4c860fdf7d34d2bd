package io.flexpool.service.settlement;

import io.flexpool.service.balance.Amounts;
import io.flexpool.service.balance.HouseholdBalance;
import io.flexpool.service.storage.BalanceRows;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.PoolRow;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** One household's period, with nothing of the others in it. */
public record HouseholdStatement(
    LocalDate from,
    LocalDate to,
    String currency,
    boolean closed,
    Statement.HouseholdLine household,
    List<HouseholdDay> days) {
  /** One of its days. */
  public record HouseholdDay(LocalDate day, HouseholdBalance balance) {}

  public static HouseholdStatement of(PoolRow pool, DateRange range, String asset) {
    Statement all = Statement.of(pool, range);
    return new HouseholdStatement(
        range.from(),
        range.to(),
        pool.currency,
        all.closed(),
        all.households().stream()
            .filter(line -> line.asset().equals(asset))
            .findFirst()
            .orElseGet(
                () ->
                    new Statement.HouseholdLine(
                        asset,
                        GatewayRow.names(pool.id).getOrDefault(asset, ""),
                        HouseholdBalance.NONE,
                        Amounts.money(0))),
        days(pool.id, range.from(), range.to(), asset));
  }

  public static List<HouseholdDay> days(String pool, LocalDate from, LocalDate to, String asset) {
    return BalanceRows.householdDays(pool, from, to, Optional.of(asset)).entrySet().stream()
        .map(each -> new HouseholdDay(each.getKey(), each.getValue()))
        .toList();
  }
}
