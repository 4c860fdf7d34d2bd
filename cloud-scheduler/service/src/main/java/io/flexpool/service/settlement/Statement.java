package io.flexpool.service.settlement;

import io.flexpool.service.balance.Amounts;
import io.flexpool.service.balance.Balance;
import io.flexpool.service.balance.HouseholdBalance;
import io.flexpool.service.balance.Payout;
import io.flexpool.service.balance.RequestBalance;
import io.flexpool.service.storage.BalanceRows;
import io.flexpool.service.storage.ChangedDays;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.PoolRow;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A period, by request and by household.
 *
 * @param closed whether all of its months are
 * @param lateDays days of closed months for which reports have come since, and were left out
 * @param daysWithoutPrices days on which a household was steered whose saving is not known
 * @param partialMonths those that the period covers only in part, whose payments are therefore not
 *     in it
 * @param overlap what the requests add up to beyond the pool, where they asked for the same power
 * @param unassignedKwh the part of the pool's promise for which no household was booked
 * @param received the sum of the payments
 * @param paidOut what the households get, with {@code payout} as its parts
 * @param kept the rest, which is negative where the aggregator pays on top
 */
public record Statement(
    String pool,
    String zone,
    PeriodView period,
    boolean closed,
    List<LocalDate> lateDays,
    List<LocalDate> daysWithoutPrices,
    List<String> partialMonths,
    List<RequestBalance> requests,
    Balance overlap,
    List<HouseholdLine> households,
    double unassignedKwh,
    List<SettledOrder> orders,
    List<Payment> payments,
    BigDecimal received,
    BigDecimal paidOut,
    Payout payout,
    BigDecimal kept) {
  /** One household's line. {@code payout} holds the parts of its payment. */
  public record HouseholdLine(
      String asset, String name, HouseholdBalance balance, BigDecimal payment, Payout payout) {
    static HouseholdLine of(
        String asset, String name, HouseholdBalance balance, List<PaidMonth> months) {
      Payout payout =
          months.stream()
              .map(month -> month.shares().payouts().getOrDefault(asset, Payout.NONE))
              .reduce(Payout.NONE, Payout::plus);
      return new HouseholdLine(asset, name, balance, payout.payment(), payout);
    }
  }

  public static Statement of(PoolRow pool, DateRange range) {
    PeriodView period = PeriodView.of(pool, range);
    List<RequestBalance> requests = BalanceRows.requests(pool.id, range.from(), range.to());
    List<PaidMonth> months = PaidMonth.within(pool.id, range);
    List<Payment> payments =
        months.stream().flatMap(month -> month.payments().stream()).map(Payment::of).toList();
    Map<String, String> names = GatewayRow.names(pool.id);
    List<HouseholdLine> households =
        BalanceRows.households(pool.id, range.from(), range.to()).entrySet().stream()
            .map(
                each ->
                    HouseholdLine.of(
                        each.getKey(),
                        names.getOrDefault(each.getKey(), ""),
                        each.getValue(),
                        months))
            .toList();
    BigDecimal received =
        payments.stream().map(Payment::amount).reduce(Amounts.money(0), BigDecimal::add);
    Payout payout =
        households.stream().map(HouseholdLine::payout).reduce(Payout.NONE, Payout::plus);
    return new Statement(
        pool.id,
        pool.zone,
        period,
        ChangedDays.closedMonths(pool.id).containsAll(range.months()),
        ChangedDays.ignored(pool.id, range.from(), range.to()),
        BalanceRows.daysWithoutPrices(pool.id, range.from(), range.to()),
        range.partialMonths(),
        requests,
        overlap(requests, period.balance()),
        households,
        Amounts.kwh(Amounts.wh(period.balance().promisedKwh() - period.households().promisedKwh())),
        SettledOrder.within(pool.id, range),
        payments,
        received,
        payout.payment(),
        payout,
        received.subtract(payout.payment()));
  }

  private static Balance overlap(List<RequestBalance> requests, Balance pool) {
    return Balance.sum(
        Stream.concat(
                requests.stream()
                    .map(
                        each ->
                            new Balance(
                                each.promisedKwh(),
                                0,
                                each.deliveredKwh(),
                                each.shortKwh(),
                                each.unmeasuredKwh(),
                                0)),
                Stream.of(
                    new Balance(
                        -pool.promisedKwh(),
                        0,
                        -pool.deliveredKwh(),
                        -pool.shortKwh(),
                        -pool.unmeasuredKwh(),
                        0)))
            .toList());
  }
}
