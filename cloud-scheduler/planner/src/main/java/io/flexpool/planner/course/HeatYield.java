package io.flexpool.planner.course;

import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;

/**
 * How much heat an offset makes, in kW of the power that it takes on average.
 *
 * <p>A store's efficiency is that of its lever fully on. The water gets hotter with the power, so a
 * gentler raise or rebound loses less, in proportion.
 *
 * @param bySlot as {@link Store#heatPerKwh}
 * @param lossPerKw the share of a raise that is lost, for each kW of it
 */
record HeatYield(SlotValues bySlot, double lossPerKw) {
  static final HeatYield LOSSLESS = new HeatYield(SlotValues.of(), 0);

  /** A lever that does next to nothing says nothing of how far the power goes. */
  private static final double LEAST_SHARE_OF_CEILING = 0.5;

  static HeatYield of(StoreModel asset) {
    double fullKw = 0;
    int slots = 0;
    for (int t = 0; t < asset.horizon; t += Slots.PER_HOUR) {
      if (asset.ceilingKw[t] > 0) {
        fullKw += Math.max(asset.usualKw(1, t), LEAST_SHARE_OF_CEILING * asset.ceilingKw[t]);
        slots++;
      }
    }
    return new HeatYield(
        asset.store.heatPerKwh(),
        slots == 0 ? 0 : (1 - asset.dynamics.efficiency()) * slots / fullKw);
  }

  double at(int t) {
    return bySlot.size() == 0 ? 1 : bySlot.get(t % bySlot.size());
  }

  double kw(int t, double offsetKw) {
    return offsetKw * (at(t) - (offsetKw > 0 ? lossPerKw * offsetKw : 0));
  }

  /** Of the first slots of a course. */
  double kwh(Course course, int slots) {
    double kw = 0;
    for (int t = 0; t < slots; t++) {
      kw += kw(t, course.offsetsKw().get(t));
    }
    return kw * Slots.HOURS;
  }

  /** The most by which a course's heat can exceed what the store's linear dynamics make of it. */
  double mostBeyondLinearKwh(StoreModel asset, int first) {
    double kw = 0;
    for (int t = first; t < asset.horizon; t++) {
      double gain = Math.max(at(t) - asset.dynamics.efficiency(), 0);
      double raiseKw =
          lossPerKw > 0 ? Math.min(gain / (2 * lossPerKw), asset.ceilingKw[t]) : asset.ceilingKw[t];
      kw += Math.max(raiseKw * (gain - lossPerKw * raiseKw), asset.floorKw[t] * (at(t) - 1));
    }
    return kw * Slots.HOURS;
  }
}
