package io.flexpool.service.balance;

import java.math.BigDecimal;

/**
 * What a household is paid: payment = madeUp + share + deduction.
 *
 * @param madeUp what steering has cost it, where the pool makes that up
 * @param share its part of the pool's payments; never negative
 * @param deduction its part of penalties that exceed those payments; never positive
 */
public record Payout(BigDecimal madeUp, BigDecimal share, BigDecimal deduction) {
  public static final Payout NONE = of(0, 0);

  static Payout of(long madeUpCents, long partCents) {
    return new Payout(
        Amounts.money(madeUpCents),
        Amounts.money(Math.max(partCents, 0)),
        Amounts.money(Math.min(partCents, 0)));
  }

  public BigDecimal payment() {
    return madeUp.add(share).add(deduction);
  }

  public Payout plus(Payout other) {
    return new Payout(
        madeUp.add(other.madeUp), share.add(other.share), deduction.add(other.deduction));
  }
}
