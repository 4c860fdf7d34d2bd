package io.flexpool.simulator.study;

import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.Home;
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.house.SimulatedAsset;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** What a home would have done if nobody steered it, from the first planned day on. */
final class Twin {
  static final int STEPS_PER_SLOT = 3;

  /** By slot, at the meter; NaN in a recording's gaps. */
  final double[] powerKw;

  final double[] hotWaterKw;

  /** At the end of each step. Floats, since a large pool holds a season of them. */
  final float[] roomC;

  Twin(Home home, Scenario scenario) {
    Instant first = scenario.firstDay().start();
    int slots = Slots.index(first, scenario.day(scenario.days()).start());
    powerKw = new double[slots];
    hotWaterKw = new double[slots];
    roomC = new float[STEPS_PER_SLOT * slots];
    SimulatedAsset twin = home.maker().get();
    try {
      Instant now = scenario.day(-Scenario.LEARNING_DAYS).start();
      for (int step = STEPS_PER_SLOT * Slots.index(first, now); step < roomC.length; step++) {
        twin.step(now);
        now = now.plus(House.STEP);
        if (step >= 0) {
          powerKw[step / STEPS_PER_SLOT] += twin.powerKw() / STEPS_PER_SLOT;
          hotWaterKw[step / STEPS_PER_SLOT] +=
              twin.makesHotWater() ? twin.powerKw() / STEPS_PER_SLOT : 0;
          roomC[step] = (float) twin.indoorC();
        }
      }
    } finally {
      twin.close();
    }
  }

  /** The sum over some twins, in which a gap counts for nothing. */
  static SlotValues sum(List<Twin> twins, Function<Twin, double[]> part) {
    double[] sum = new double[part.apply(twins.get(0)).length];
    for (Twin twin : twins) {
      double[] kw = part.apply(twin);
      Arrays.setAll(sum, t -> sum[t] + (Double.isNaN(kw[t]) ? 0 : kw[t]));
    }
    return SlotValues.of(sum);
  }
}
