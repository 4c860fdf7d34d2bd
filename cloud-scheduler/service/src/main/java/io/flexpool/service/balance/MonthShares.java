package io.flexpool.service.balance;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/** Divides the households' part of one month's payments among them. */
public final class MonthShares {
  /** What households share by. What feedback took counts on top of either. */
  public enum Basis {
    DELIVERED,
    SHIFTED
  }

  private final Map<String, HouseholdBalance> households;
  private final Basis basis;
  private final long madeUpCents;
  private final long sharedCents;
  private final Map<String, Payout> payouts = new TreeMap<>();

  /**
   * A pool that makes up losses pays them first, and shares what is left. It bears what is missing
   * itself, so that no household's month is negative.
   */
  public MonthShares(long cents, Map<String, HouseholdBalance> households, boolean makesUpLosses) {
    this.households = households;
    this.basis =
        households.values().stream().anyMatch(each -> each.deliveredKwh() > 0)
            ? Basis.DELIVERED
            : Basis.SHIFTED;
    ToLongFunction<HouseholdBalance> lossCents =
        each -> {
          BigDecimal saving = each.saving();
          return makesUpLosses && saving != null ? Math.max(-Amounts.cents(saving), 0) : 0;
        };
    this.madeUpCents = households.values().stream().mapToLong(lossCents).sum();

    // Ties are broken by the balances, and not by ids, which an erasure changes.
    List<Map.Entry<String, HouseholdBalance>> ranked =
        households.entrySet().stream()
            .sorted(Comparator.comparing(each -> each.getValue().toString()))
            .toList();
    long[] parts =
        Amounts.split(
            makesUpLosses ? Math.max(cents - madeUpCents, 0) : cents,
            ranked.stream().map(Map.Entry::getValue).mapToDouble(this::kwh).toArray());
    this.sharedCents = Arrays.stream(parts).sum();
    for (int i = 0; i < parts.length; i++) {
      payouts.put(
          ranked.get(i).getKey(),
          Payout.of(lossCents.applyAsLong(ranked.get(i).getValue()), parts[i]));
    }
  }

  /** By asset. */
  public Map<String, Payout> payouts() {
    return payouts;
  }

  public Basis basis() {
    return basis;
  }

  public long madeUpCents() {
    return madeUpCents;
  }

  /** Negative where penalties are passed on. */
  public long sharedCents() {
    return sharedCents;
  }

  /** The energy by which one household shares. */
  public double kwh(String asset) {
    return Amounts.kwh(Amounts.wh(kwh(households.getOrDefault(asset, HouseholdBalance.NONE))));
  }

  public double allKwh() {
    return Amounts.kwh(households.values().stream().mapToLong(each -> Amounts.wh(kwh(each))).sum());
  }

  private double kwh(HouseholdBalance household) {
    return (basis == Basis.DELIVERED ? household.deliveredKwh() : household.shiftedKwh())
        + household.feedbackKwh();
  }
}
