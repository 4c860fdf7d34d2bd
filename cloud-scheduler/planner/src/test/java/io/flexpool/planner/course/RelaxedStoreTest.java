package io.flexpool.planner.course;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Store;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class RelaxedStoreTest {
  private static final int HORIZON = 96 + Course.AFTER_SLOTS;

  @Test
  void noCourseOfAnyStoreCostsLessThanItsRelaxation() {
    int steered = 0;
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      Store store = store(random);
      StoreAsset asset = new StoreAsset(store, SlotValues.constant(96, 2), 0);
      Position start = new Position(0, store.charge(), Position.Stage.IDLE, 0, 3);
      Bidder bidder = Bidder.ofStore(asset, start, null, 0);
      double phase = random.nextDouble(6);
      double level = random.nextGaussian();
      SlotValues prices = SlotValues.generate(HORIZON, t -> level + Math.sin(phase + t / 7.0));
      double heatPrice = random.nextDouble(4);
      MarginalPrices quote =
          new MarginalPrices(
              new EnergyBill(prices), List.of(bidder), 1, 1, HORIZON, CostToGo.Grid.FINE);
      Prices own = bidder.prices(quote, heatPrice);
      Course best = bidder.advice(own, false).courseOf(bidder, own);

      double least =
          bidder.relaxation().leastCost(prices.toArray(), heatPrice, new double[HORIZON]);

      for (Course course : List.of(best, bidder.standing())) {
        assertThat(
                new EnergyBill(prices).moveTo(course.offsetsKw().toArray())
                    - heatPrice * bidder.heatKwh(course))
            .as("seed %s", seed)
            .isGreaterThanOrEqualTo(least - 1e-6);
      }
      steered += best.steering().absoluteKwh() > 0 ? 1 : 0;
    }
    assertThat(steered).isGreaterThan(250);
  }

  private static Store store(Random random) {
    List<Lever> levers =
        List.of(Examples.ANY_POWER, Examples.BLOCK, new Lever(true, 1.5, 0.8, 44, 2), Lever.NONE);
    IntFunction<Store.Side> side =
        direction -> {
          double kwh = direction * random.nextDouble(0.3, 6);
          double phase = random.nextDouble(6);
          return new Store.Side(
              levers.get(random.nextInt(4)),
              SlotValues.constant(96, 2 + 2 * direction),
              SlotValues.generate(96, t -> kwh * (0.8 + Math.sin(phase + t / 9.0))),
              SlotValues.constant(96, kwh));
        };
    return new Store(
        new Dynamics(
            random.nextInt(5) == 0 ? 0.19 : random.nextDouble(0.02),
            random.nextDouble(0.5),
            random.nextDouble(0.8),
            random.nextDouble(0.5, 1),
            random.nextDouble(2)),
        new Charge(random.nextGaussian(), random.nextGaussian() / 2),
        0,
        96,
        SlotValues.constant(96, 3.5),
        side.apply(-1),
        side.apply(1));
  }
}
