package io.flexpool.service.balance;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MonthSharesTest {
  @Test
  void withLossesMadeUpNoHouseholdsMonthIsNegativeAndEveryCentHasItsPlace() {
    Random random = new Random(1);
    int bornByTheAggregator = 0;
    for (int round = 0; round < 3000; round++) {
      Map<String, HouseholdBalance> households = households(random);
      long cents = random.nextLong(-5_000, 20_000) * random.nextInt(2);
      long lossCents =
          households.values().stream()
              .map(HouseholdBalance::saving)
              .filter(Objects::nonNull)
              .mapToLong(saving -> Math.max(-Amounts.cents(saving), 0))
              .sum();

      MonthShares shares = new MonthShares(cents, households, true);

      households.forEach(
          (asset, own) -> {
            Payout payout = shares.payouts().get(asset);
            assertThat(
                    payout.payment().add(Objects.requireNonNullElse(own.saving(), BigDecimal.ZERO)))
                .isNotNegative();
            assertThat(payout.deduction()).isZero();
          });
      assertThat(paidCents(shares))
          .isEqualTo(Math.max(cents, lossCents))
          .isEqualTo(shares.madeUpCents() + shares.sharedCents());
      bornByTheAggregator += lossCents > cents ? 1 : 0;
    }
    assertThat(bornByTheAggregator).isBetween(300, 2700);
  }

  @Test
  void otherwiseLossesStayAndAPenaltyIsADeductionAndNoShare() {
    Random random = new Random(2);
    for (int round = 0; round < 1000; round++) {
      long cents = random.nextLong(-20_000, 20_000);

      MonthShares shares = new MonthShares(cents, households(random), false);

      assertThat(paidCents(shares)).isEqualTo(cents);
      assertThat(shares.payouts().values())
          .allSatisfy(
              payout -> {
                assertThat(payout.madeUp()).isZero();
                assertThat(payout.share()).isNotNegative();
                assertThat(cents < 0 ? payout.share() : payout.deduction()).isZero();
              });
    }
  }

  private static long paidCents(MonthShares shares) {
    return shares.payouts().values().stream()
        .mapToLong(payout -> Amounts.cents(payout.payment()))
        .sum();
  }

  /** The first has always given something. */
  private static Map<String, HouseholdBalance> households(Random random) {
    boolean delivered = random.nextBoolean();
    return IntStream.rangeClosed(0, random.nextInt(20))
        .boxed()
        .collect(
            Collectors.toMap(
                i -> "home-" + i,
                i -> {
                  double kwh =
                      i > 0 && random.nextInt(4) == 0 ? 0 : Amounts.kwh(random.nextInt(1, 90_000));
                  BigDecimal saving =
                      random.nextInt(8) == 0 ? null : Amounts.money(random.nextInt(-900, 900));
                  return new HouseholdBalance(
                      kwh, delivered ? kwh : 0, kwh, saving, null, null, 1, 0, 0);
                }));
  }
}
