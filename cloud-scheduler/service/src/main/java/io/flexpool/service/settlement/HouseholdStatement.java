package io.flexpool.service.settlement;

import io.flexpool.service.balance.Amounts;
import io.flexpool.service.balance.HouseholdBalance;
import io.flexpool.service.balance.MonthShares;
import io.flexpool.service.balance.Payout;
import io.flexpool.service.storage.BalanceRows;
import io.flexpool.service.storage.ChangedDays;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.TariffRows;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One household's period, with nothing of another in it.
 *
 * @param issuer who issues it; empty if the pool names nobody
 * @param partialMonths those that the period covers only in part, whose payments are therefore not
 *     in it
 */
public record HouseholdStatement(
    LocalDate from,
    LocalDate to,
    String currency,
    boolean closed,
    Statement.HouseholdLine household,
    List<HouseholdDay> days,
    String issuer,
    List<HouseholdTariff> tariffs,
    List<HouseholdMonth> months,
    List<String> partialMonths) {

  /** What it pays from a day on, in words; null while its tariff is not known. */
  public record HouseholdTariff(LocalDate from, @Nullable String text) {}

  /**
   * How its payment for a month came about.
   *
   * @param madeUpForAll what the losses of all households took first
   * @param shared what all then shared, by their energy
   * @param basis which energy that is: delivered or shifted, with that of feedback on top
   */
  public record HouseholdMonth(
      String month,
      BigDecimal madeUpForAll,
      BigDecimal shared,
      MonthShares.Basis basis,
      double ownKwh,
      double allKwh,
      Payout payout) {}

  /** One of its days. */
  public record HouseholdDay(LocalDate day, HouseholdBalance balance) {}

  public static HouseholdStatement of(PoolRow pool, DateRange range, String asset) {
    List<HouseholdDay> days = days(pool.id, range.from(), range.to(), asset);
    List<PaidMonth> months = PaidMonth.within(pool.id, range);
    return new HouseholdStatement(
        range.from(),
        range.to(),
        pool.currency,
        ChangedDays.closedMonths(pool.id).containsAll(range.months()),
        Statement.HouseholdLine.of(
            asset,
            GatewayRow.names(pool.id).getOrDefault(asset, ""),
            days.stream()
                .map(HouseholdDay::balance)
                .reduce(HouseholdBalance.NONE, HouseholdBalance::plus),
            months),
        days,
        pool.issuer,
        TariffRows.ofHome(pool.id, asset, range.from(), range.to()).entrySet().stream()
            .map(
                each ->
                    new HouseholdTariff(
                        each.getKey(),
                        each.getValue().map(terms -> terms.describe(pool.currency)).orElse(null)))
            .toList(),
        months.stream()
            .filter(month -> month.shares().payouts().containsKey(asset))
            .map(month -> ofMonth(month, asset))
            .toList(),
        range.partialMonths());
  }

  private static HouseholdMonth ofMonth(PaidMonth month, String asset) {
    MonthShares shares = month.shares();
    return new HouseholdMonth(
        month.month().toString(),
        Amounts.money(shares.madeUpCents()),
        Amounts.money(shares.sharedCents()),
        shares.basis(),
        shares.kwh(asset),
        shares.allKwh(),
        shares.payouts().getOrDefault(asset, Payout.NONE));
  }

  public static List<HouseholdDay> days(String pool, LocalDate from, LocalDate to, String asset) {
    return BalanceRows.householdDays(pool, from, to, Optional.of(asset)).entrySet().stream()
        .map(each -> new HouseholdDay(each.getKey(), each.getValue()))
        .toList();
  }
}
