package io.flexpool.planner.course;

import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Store;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What decides how a store answers prices. Two with the same rules and near traits can share one
 * {@link CostToGo}.
 *
 * @param traits free of size, and weighed so that equal differences matter about equally
 */
record Likeness(Rules rules, SlotValues traits) {
  /** Keeps ratios finite for a heat pump that is off. */
  static final double LEAST_KW = 0.01;

  /** The day is cut into so many parts, in each of which the range is compared. */
  private static final int DAY_PARTS = 6;

  /** No push or depth beyond this many times the range, or hours of it, is ever used. */
  private static final double AMPLE = 12;

  /** What must be equal. */
  record Rules(
      Lever down,
      Lever up,
      int firstSlot,
      int endSlot,
      Position.Stage stage,
      int activationsLeft,
      SlotValues surcharge) {}

  static Likeness of(StoreModel asset, Position position, double rangeKw, OwnCosts own) {
    Store store = asset.store;
    Dynamics dynamics = asset.dynamics;
    int slots = store.reboundKw().size();
    double sizeKw = rangeKw + LEAST_KW;
    DoubleUnaryOperator relative =
        value -> Math.log(Math.max(0.1, Math.min(value / sizeKw, AMPLE)));
    DoubleStream whole =
        DoubleStream.of(
            0.3 * Math.log(sizeKw),
            0.5 * Math.log(own.fairnessWeight() + 0.1),
            0.5 * position.charge().storedKwh() / sizeKw,
            1.5 * relative.applyAsDouble(-mean(store.down().storedKwh()::get, 0, slots)),
            0.7 * relative.applyAsDouble(mean(store.up().storedKwh()::get, 0, slots)),
            0.5 * relative.applyAsDouble(mean(t -> asset.ceilingKw[t], 0, slots)),
            0.5 * relative.applyAsDouble(Math.min(store.down().lever().pushKw(), 3 * sizeKw)),
            0.3 * relative.applyAsDouble(Math.min(store.up().lever().pushKw(), 3 * sizeKw)),
            2 * store.down().lever().share(),
            store.up().lever().share(),
            15 * dynamics.recovery(),
            5 * dynamics.quickRecovery(),
            40 * dynamics.leak(),
            3 * dynamics.efficiency(),
            dynamics.recentWeight());
    DoubleStream byPart =
        IntStream.range(0, DAY_PARTS)
            .mapToDouble(
                part ->
                    mean(
                            t -> asset.floorKw[t],
                            part * slots / DAY_PARTS,
                            (part + 1) * slots / DAY_PARTS)
                        / sizeKw);
    return new Likeness(
        new Rules(
            rulesOf(store.down().lever()),
            rulesOf(store.up().lever()),
            position.slot(),
            store.endSlot(),
            position.stage(),
            position.activationsLeft(),
            own.surcharge()),
        SlotValues.of(DoubleStream.concat(whole, byPart).toArray()));
  }

  private static Lever rulesOf(Lever lever) {
    return lever.works()
        ? new Lever(lever.switched(), 1, 1, lever.maxSlots(), lever.restSlots())
        : Lever.NONE;
  }

  /** Of one slot in each hour. */
  private static double mean(IntToDoubleFunction value, int from, int until) {
    double sum = 0;
    int count = 0;
    for (int t = from; t < until; t += Slots.PER_HOUR, count++) {
      sum += value.applyAsDouble(t);
    }
    return sum / Math.max(count, 1);
  }
}
