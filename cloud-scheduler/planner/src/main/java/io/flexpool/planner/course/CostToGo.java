package io.flexpool.planner.course;

import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Store;
import io.flexpool.time.Slots;
import java.util.Arrays;

/**
 * The least cost from each slot on, by the stored energy, the stage and the activations left: a
 * dynamic program, on a grid that is finest around an empty store. The recent energy has no axis of
 * its own. It is taken as a long run leaves it, and as nothing once the hour after a run is over.
 */
final class CostToGo {
  /** After a run, an asset is followed for this long before it counts as settled. */
  static final int SETTLING_SLOTS = Slots.PER_HOUR;

  /** A lever that may be held for no longer than this is planned as whole runs. */
  private static final int SHORT_RUN_SLOTS = 4 * Slots.PER_HOUR;

  /** More activations than this are not planned ahead, though a later plan may use them. */
  private static final int MAX_ACTIVATIONS = 3;

  /** How many points a table has on each side of an empty store. */
  enum Grid {
    FINE(5),
    /** For a table that serves a whole family. */
    SHARED(3),
    /** Where many answer together, so that no one answer needs to be the very best. */
    COARSE(2);

    private final int side;

    Grid(int side) {
      this.side = side;
    }
  }

  private static final double[] PER_CELL = {1, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9};
  private static final int COUNTS = MAX_ACTIVATIONS + 1;
  private static final int IDLE = 0;
  private static final int RAISING = COUNTS;
  private static final int CHARGED = 2 * COUNTS;
  private static final int LOWERING = 3 * COUNTS;
  private static final int STATES = 4 * COUNTS;
  private static final double NEVER = 1e18;

  /** A store is taken no further than this many slots at its mean power would take it. */
  private static final int REACH_SLOTS = 10 * Slots.PER_HOUR;

  /** The recent energy of a usual run, in slots of its power: down, and up. */
  private static final double LOWERED_SLOTS = 4;

  private static final double RAISED_SLOTS = 2.5;

  private static final ThreadLocal<double[]> TABLES =
      ThreadLocal.withInitial(() -> new double[size(25 * Slots.PER_HOUR + Course.AFTER_SLOTS)]);

  private final StoreModel asset;
  private final Prices prices;
  private final double[] table;

  private final int counts;
  private final int side;
  private final int points;
  private final double belowKwh;
  private final double aboveKwh;
  private final double perBelowKwh;
  private final double perAboveKwh;

  // The best of one move from the grid point in hand, by the activations left after it.
  private final double[] lowering = new double[COUNTS];
  private final double[] raising = new double[COUNTS];
  private final double[] going = new double[COUNTS];

  // Where the last lookup fell: the lower grid point's cell, and the way to the next.
  private int cell;
  private double between;

  /** It holds until the same thread makes another. */
  CostToGo(StoreModel asset, Prices prices, Position from) {
    this.asset = asset;
    this.prices = prices;
    this.side = prices.marginal.grid.side;
    this.points = 2 * side + 1;
    this.table = TABLES.get();

    this.counts = Math.max(0, Math.min(from.activationsLeft(), MAX_ACTIVATIONS)) + 1;
    int slots = asset.store.reboundKw().size();
    double lowestKwh = 0;
    double highestKwh = 0;
    double meanKw = 0;
    for (int t = from.slot(); t < slots; t++) {
      lowestKwh = Math.min(lowestKwh, asset.store.down().storedKwh().get(t));
      highestKwh = Math.max(highestKwh, asset.store.up().storedKwh().get(t));
      meanKw += (asset.ceilingKw[t] - asset.floorKw[t]) / 2 / (slots - from.slot());
    }
    double reachKwh = meanKw * REACH_SLOTS * Slots.HOURS;
    this.belowKwh =
        Math.max(Math.max(Math.min(-lowestKwh, reachKwh), -from.charge().storedKwh()), 0.1);
    this.aboveKwh =
        Math.max(Math.max(Math.min(highestKwh, reachKwh), from.charge().storedKwh()), 0.1);
    this.perBelowKwh = side * side / belowKwh;
    this.perAboveKwh = side * side / aboveKwh;
    Arrays.fill(table, asset.horizon * points * STATES, (asset.horizon + 1) * points * STATES, 0);
    for (int t = asset.horizon - 1; t > from.slot(); t--) {
      for (int point = 0; point < points; point++) {
        double x = (point - side) / (double) side;
        double storedKwh = x * Math.abs(x) * (x < 0 ? belowKwh : aboveKwh);
        int at = (t * points + point) * STATES;
        fillSettled(t, at, new Charge(storedKwh, 0));
        if (asset.isOpen(t - 1)) {
          fillLowering(t, at, storedKwh);
          fillRaising(t, at, storedKwh);
        }
      }
    }
  }

  private static int size(int horizon) {
    return (horizon + 1) * (2 * Grid.FINE.side + 1) * STATES;
  }

  /**
   * For a store that is not in a run. Here and below, it is {@code scale} times this one's size.
   */
  double atRest(int t, double storedKwh, boolean charged, int left, double scale) {
    locate(t, storedKwh / scale);
    return scale * read((charged ? CHARGED : IDLE) + counted(left));
  }

  /**
   * For one that has just been steered. With a short lever, that is the end of a run, with its rest
   * still to come.
   */
  double inRun(int t, double storedKwh, double recentKwh, int direction, int left, double scale) {
    locate(t, storedKwh / scale - (direction < 0 ? overratedKwh(t, recentKwh / scale) : 0));
    return scale * read((direction < 0 ? LOWERING : RAISING) + counted(left));
  }

  private int counted(int left) {
    return Math.max(0, Math.min(left, counts - 1));
  }

  /** A run that has moved less than a usual one brings less rebound than the table counts on. */
  private double overratedKwh(int t, double recentKwh) {
    double quick = asset.dynamics.quickRecovery();
    return hasShortRuns(asset.store)
        ? 0
        : Math.max(recentKwh - loweredKwh(t), 0) * quick / (quick + Dynamics.FADING);
  }

  private double loweredKwh(int t) {
    return LOWERED_SLOTS * asset.dynamics.kwh(asset.usualKw(-1, t - 1));
  }

  static boolean hasShortRuns(Store store) {
    return store.down().lever().maxSlots() <= SHORT_RUN_SLOTS;
  }

  private void fillSettled(int t, int at, Charge charge) {
    if (hasShortRuns(asset.store)) {
      wholeRuns(t, charge);
    } else {
      oneSlot(-1, t, charge, lowering);
    }
    oneSlot(1, t, charge, raising);
    double cost = leave(t, charge, 1);
    double runCost = prices.runCost();
    for (int left = 0; left < counts; left++) {
      double raiseAnew = left > 0 ? runCost + raising[left - 1] : NEVER;
      double lowerAnew = left > 0 ? runCost + lowering[left - 1] : NEVER;
      table[at + IDLE + left] = least(cost + read(IDLE + left), least(raiseAnew, lowerAnew));
      table[at + CHARGED + left] =
          least(cost + read(CHARGED + left), least(raiseAnew, runCost + lowering[left]));
    }
  }

  private void fillLowering(int t, int at, double storedKwh) {
    Charge charge = new Charge(storedKwh, loweredKwh(t));
    if (hasShortRuns(asset.store)) {
      Arrays.fill(going, NEVER);
    } else {
      oneSlot(-1, t, charge, going);
    }
    double cost =
        leave(t, charge, Math.max(SETTLING_SLOTS, asset.store.down().lever().restSlots()));
    for (int left = 0; left < counts; left++) {
      table[at + LOWERING + left] = least(cost + read(IDLE + left), going[left]);
    }
  }

  private void fillRaising(int t, int at, double storedKwh) {
    double usualKwh = RAISED_SLOTS * asset.dynamics.kwh(asset.usualKw(1, t - 1));
    Charge charge = new Charge(storedKwh, least(usualKwh, Math.abs(storedKwh)));
    oneSlot(1, t, charge, going);
    double cost = leave(t, charge, SETTLING_SLOTS);
    for (int left = 0; left < counts; left++) {
      table[at + RAISING + left] =
          least(cost + read(CHARGED + left), least(going[left], prices.runCost() + lowering[left]));
    }
  }

  /** The cost of some slots left alone. It locates where they end. */
  private double leave(int first, Charge start, int slots) {
    int end = Math.min(first + slots, asset.horizon);
    double storedKwh = start.storedKwh();
    double recentKwh = start.recentKwh();
    double cost = 0;
    for (int t = first; t < end; t++) {
      Charge charge = new Charge(storedKwh, recentKwh);
      double freeKw = asset.freeKw(t, charge);
      cost += prices.free(t, storedKwh, freeKw);
      Charge next = asset.dynamics.next(charge, freeKw);
      storedKwh = next.storedKwh();
      recentKwh = next.recentKwh();
    }
    locate(end, storedKwh);
    return cost;
  }

  private void oneSlot(int direction, int t, Charge charge, double[] best) {
    Arrays.fill(best, NEVER);
    Lever lever = asset.store.side(direction).lever();
    if (!asset.isOpen(t) || !lever.works()) {
      return;
    }
    double freeKw = asset.freeKw(t, charge);
    double fullKw = direction * (asset.fullKw(direction, t, charge, freeKw) - freeKw);
    double reachKw = least(fullKw, direction * (asset.limitKw(direction, t, charge) - freeKw));
    if (reachKw < (lever.switched() ? fullKw : 0)) {
      return;
    }
    for (int level = 0; level < (lever.switched() ? 1 : 3); level++) {
      double offsetKw = freeKw + direction * reachKw * (1 - level / 2.0);
      if (direction < 0 && level > 0) {
        // A gentle run has no recent energy to rebound from, and so cannot fill the store.
        offsetKw =
            least(
                offsetKw,
                Math.max(asset.freeKw(t, new Charge(charge.storedKwh(), 0)), freeKw - reachKw));
      }
      if (direction < 0 && level == 1 && prices.bestLoweringKw(t) > freeKw - reachKw) {
        // What is asked may lie between all and next to nothing, and so last much longer.
        offsetKw = least(offsetKw, Math.max(prices.bestLoweringKw(t), (freeKw - reachKw) / 2));
      }
      locate(t + 1, asset.dynamics.next(charge, offsetKw).storedKwh());
      keepBest(
          prices.steered(t, charge.storedKwh(), offsetKw, freeKw),
          direction < 0 ? LOWERING : RAISING,
          best);
    }
  }

  private void wholeRuns(int first, Charge start) {
    Arrays.fill(lowering, NEVER);
    Lever lever = asset.store.down().lever();
    double storedKwh = start.storedKwh();
    double recentKwh = start.recentKwh();
    double cost = 0;
    for (int t = first; lever.works() && t < first + lever.maxSlots() && asset.isOpen(t); t++) {
      Charge charge = new Charge(storedKwh, recentKwh);
      double freeKw = asset.freeKw(t, charge);
      double fullKw = asset.fullKw(-1, t, charge, freeKw);
      if (!asset.fits(-1, t, charge, fullKw)) {
        return;
      }
      cost += prices.steered(t, storedKwh, fullKw, freeKw);
      Charge next = asset.dynamics.next(charge, fullKw);
      storedKwh = next.storedKwh();
      recentKwh = next.recentKwh();
      locate(t + 1, storedKwh);
      keepBest(cost, LOWERING, lowering);
    }
  }

  private void keepBest(double cost, int stage, double[] best) {
    for (int left = 0; left < counts; left++) {
      best[left] = least(cost + read(stage + left), best[left]);
    }
  }

  private void locate(int t, double storedKwh) {
    boolean below = storedKwh < 0;
    double scaled = below ? -storedKwh * perBelowKwh : storedKwh * perAboveKwh;
    // Quicker than a square root.
    int inner =
        scaled < 1 ? 0 : Math.min(scaled < 4 ? 1 : scaled < 9 ? 2 : scaled < 16 ? 3 : 4, side - 1);
    double outwards = least((scaled - inner * inner) * PER_CELL[inner], 1);
    cell = (t * points + (below ? side - inner - 1 : side + inner)) * STATES;
    between = below ? 1 - outwards : outwards;
  }

  private double read(int state) {
    double low = table[cell + state];
    return low + between * (table[cell + STATES + state] - low);
  }

  /** Quicker than {@link Math#min}, which must look out for NaN. */
  private static double least(double one, double other) {
    return one < other ? one : other;
  }
}
