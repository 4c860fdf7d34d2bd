package io.flexpool.service.settlement;

import io.flexpool.service.balance.Amounts;
import io.flexpool.service.balance.Balance;
import io.flexpool.service.balance.HouseholdBalance;
import io.flexpool.service.balance.RequestBalance;
import io.flexpool.service.storage.BalanceRows;
import io.flexpool.service.storage.ChangedDays;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.PaymentRow;
import io.flexpool.service.storage.PoolRow;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A period, by request and by household.
 *
 * @param closed whether all of its months are
 * @param lateDays days of closed months for which reports have come since, and were left out
 * @param daysWithoutPrices days with activations whose saving is not known
 * @param overlap what the requests add up to beyond the pool, where they asked for the same power
 * @param unassignedKwh the part of the pool's promise for which no household was booked
 * @param received the sum of the payments
 * @param paidOut the households' part of that
 * @param kept the rest
 */
public record Statement(
    String pool,
    String zone,
    PeriodView period,
    boolean closed,
    List<LocalDate> lateDays,
    List<LocalDate> daysWithoutPrices,
    List<RequestBalance> requests,
    Balance overlap,
    List<HouseholdLine> households,
    double unassignedKwh,
    List<Payment> payments,
    BigDecimal received,
    BigDecimal paidOut,
    BigDecimal kept) {
  /** One household's line. */
  public record HouseholdLine(
      String asset, String name, HouseholdBalance balance, BigDecimal payment) {}

  public static Statement of(PoolRow pool, DateRange range) {
    PeriodView period = PeriodView.of(pool, range);
    List<RequestBalance> requests = BalanceRows.requests(pool.id, range.from(), range.to());

    List<PaymentRow> payments = new ArrayList<>();
    Map<String, Long> shares = new TreeMap<>();
    for (YearMonth month : range.months()) {
      List<PaymentRow> own =
          month.atEndOfMonth().isAfter(range.to()) ? List.of() : PaymentRow.of(pool.id, month);
      payments.addAll(own);
      share(pool.id, month, own.stream().mapToLong(PaymentRow::householdCents).sum(), shares);
    }

    Map<String, HouseholdBalance> balances =
        BalanceRows.households(pool.id, range.from(), range.to());
    shares.keySet().forEach(asset -> balances.putIfAbsent(asset, HouseholdBalance.NONE));
    Map<String, String> names = GatewayRow.names(pool.id);
    long received = payments.stream().mapToLong(row -> row.cents).sum();
    long paidOut = shares.values().stream().mapToLong(cents -> cents).sum();
    return new Statement(
        pool.id,
        pool.zone,
        period,
        ChangedDays.closedMonths(pool.id).containsAll(range.months()),
        ChangedDays.ignored(pool.id, range.from(), range.to()),
        period.days().stream()
            .filter(day -> day.households().activations() > 0 && day.households().saving() == null)
            .map(PeriodView.PeriodDay::day)
            .toList(),
        requests,
        overlap(requests, period.balance()),
        balances.entrySet().stream()
            .map(
                each ->
                    new HouseholdLine(
                        each.getKey(),
                        names.getOrDefault(each.getKey(), ""),
                        each.getValue(),
                        Amounts.money(shares.getOrDefault(each.getKey(), 0L))))
            .toList(),
        Amounts.kwh(Amounts.wh(period.balance().promisedKwh() - period.households().promisedKwh())),
        payments.stream().map(Payment::of).toList(),
        Amounts.money(received),
        Amounts.money(paidOut),
        Amounts.money(received - paidOut));
  }

  /**
   * By what each delivered or, in a month without any delivery, by what each shifted. What feedback
   * took counts on top.
   */
  private static void share(String pool, YearMonth month, long cents, Map<String, Long> shares) {
    if (cents == 0) {
      return;
    }
    Map<String, HouseholdBalance> all =
        BalanceRows.households(pool, month.atDay(1), month.atEndOfMonth());
    ToDoubleFunction<HouseholdBalance> weight =
        all.values().stream().anyMatch(each -> each.deliveredKwh() > 0)
            ? each -> each.deliveredKwh() + each.feedbackKwh()
            : each -> each.shiftedKwh() + each.feedbackKwh();
    // Ties are broken by the balances, and not by ids, which an erasure changes.
    List<Map.Entry<String, HouseholdBalance>> ranked =
        all.entrySet().stream()
            .sorted(Comparator.comparing(each -> each.getValue().toString()))
            .toList();
    long[] parts =
        Amounts.split(
            cents, ranked.stream().map(Map.Entry::getValue).mapToDouble(weight).toArray());
    for (int i = 0; i < parts.length; i++) {
      shares.merge(ranked.get(i).getKey(), parts[i], Long::sum);
    }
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
