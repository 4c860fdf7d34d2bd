package io.flexpool.service.balance;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.byLessThan;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.message.Activation;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.series.SlotValues;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class BalanceTest {
  @Test
  void aSplitKeepsItsTotalAndIsFairToTheUnit() {
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      long total =
          random.nextLong(-1_000_000_000_00L, 1_000_000_000_00L) / (1L << random.nextInt(36));
      double[] weights =
          random.doubles(1 + random.nextInt(30)).map(each -> each < 0.3 ? 0 : each).toArray();
      weights[0] = 1;

      long[] parts = Amounts.split(total, weights);

      assertThat(Arrays.stream(parts).sum()).isEqualTo(total);
      for (int i = 0; i < parts.length; i++) {
        assertThat((double) parts[i])
            .isCloseTo(
                total * weights[i] / Arrays.stream(weights).sum(),
                byLessThan(weights[i] == 0 ? 1e-9 : 1));
      }
    }
  }

  @Test
  void moreInOneSlotMakesUpForNoOtherAndMissingIsNotShort() {
    Delivered given =
        new Delivered(
            SlotValues.of(-4, -4, -4, 4), SlotValues.of(-8, -1, -2, 4), SlotValues.of(0, 0, -1, 0));

    assertThat(Fulfilment.of(SlotValues.of(-4, -4, -4, 0), given).balance(2, 1))
        .isEqualTo(new Balance(3, 2, 1.75, 1, 0.25, 1));
    Delivered silent =
        new Delivered(SlotValues.of(-4, -4), SlotValues.of(0, Double.NaN), SlotValues.of(0, -4));
    assertThat(Fulfilment.of(SlotValues.of(-4, -4), silent).measuredKw().map(Math::abs))
        .isEqualTo(SlotValues.of(0, Double.NaN));
  }

  @Test
  void thePartsAndTheHouseholdsAddUpToThePool() {
    Random random = new Random(2);
    for (int round = 0; round < 100; round++) {
      Map<String, List<Booking>> bookings = new TreeMap<>();
      Map<String, SlotValues> powerKw = new HashMap<>();
      for (int home = random.nextInt(12); home >= 0; home--) {
        Activation activation =
            new Activation(
                DAY.slotStart(random.nextInt(10)),
                SlotValues.generate(12, t -> random.nextGaussian()),
                SlotValues.constant(12, 2));
        bookings.put("h" + home, List.of(new Booking("h" + home, activation, activation.end(), 0)));
        powerKw.put(
            "h" + home,
            SlotValues.generate(
                96, t -> random.nextInt(9) == 0 ? Double.NaN : 2 + random.nextGaussian()));
      }
      Metering metering = new Metering(powerKw);
      Delivered given =
          Delivered.of(DAY, bookings.values().stream().flatMap(List::stream).toList(), metering);
      Fulfilment fulfilment =
          Fulfilment.of(
              given.scheduledKw().map(kw -> random.nextInt(4) == 0 ? 0 : kw * random.nextDouble()),
              given);

      Balance pool = fulfilment.balance(0, 0);
      HouseholdBalance all =
          new HouseholdShares(DAY, bookings, metering, fulfilment)
              .balances().values().stream().reduce(HouseholdBalance.NONE, HouseholdBalance::plus);

      assertThat(List.of(pool.deliveredKwh(), pool.shortKwh(), pool.unmeasuredKwh()))
          .allMatch(kwh -> kwh >= 0);
      assertThat(pool.deliveredKwh() + pool.shortKwh() + pool.unmeasuredKwh())
          .isCloseTo(pool.promisedKwh(), within(1e-9));
      assertThat(List.of(all.promisedKwh(), all.deliveredKwh()))
          .containsExactly(pool.promisedKwh(), pool.deliveredKwh());
    }
  }
}
