package io.flexpool.planner.course;

import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Activation;

/**
 * An asset's answer to prices. It walks forward through the exact store and takes the cheapest move
 * that the rules allow, so the course is valid however coarse the {@link CostToGo} is.
 */
final class BestCourse {
  /** The shares of its reach at which a lever that takes any power is tried. */
  private static final double[] LEVELS = {1, 0.8, 0.6, 0.45, 0.3, 0.15, 0};

  private final StoreModel asset;
  private final Store store;
  private final Prices prices;
  private final CostToGo toGo;
  private final double scale;
  private final double[] steering;
  private final double[] offsetsKw;
  private double leastCost;

  private BestCourse(StoreModel asset, Prices prices, CostToGo toGo, double scale) {
    this.scale = scale;
    this.asset = asset;
    this.store = asset.store;
    this.prices = prices;
    this.toGo = toGo;
    this.steering = new double[asset.horizon];
    this.offsetsKw = new double[asset.horizon];
  }

  /** The asset is {@code scale} times the size of the one that {@code toGo} was worked out for. */
  static Course from(Position start, StoreModel asset, Prices prices, CostToGo toGo, double scale) {
    return new BestCourse(asset, prices, toGo, scale).walk(start);
  }

  private Course walk(Position start) {
    for (Position at = start; at.slot() < asset.horizon; ) {
      int t = at.slot();
      double freeKw = asset.freeKw(t, at.charge());
      offsetsKw[t] = freeKw;
      leastCost = Double.NaN;
      for (int direction = -1; direction <= 1 && asset.isOpen(t); direction += 2) {
        if (at.allows(store, direction)) {
          leastCost = Double.isNaN(leastCost) ? costOfLeaving(at) : leastCost;
          tryLever(at, direction, freeKw);
        }
      }
      at = at.after(store, (int) Math.signum(steering[t]), offsetsKw[t]);
    }
    return Course.of(steering, offsetsKw);
  }

  /** Of a slot left alone, and of any rest or settling that must follow it. */
  private double costOfLeaving(Position from) {
    int slots =
        switch (from.stage()) {
          case LOWERING -> afterLoweringSlots();
          case RAISING -> CostToGo.SETTLING_SLOTS;
          case IDLE, CHARGED -> Math.max(from.spellSlots(), 1);
        };
    boolean charged =
        from.stage() == Position.Stage.RAISING || from.stage() == Position.Stage.CHARGED;
    return costOfLeaving(
        from.slot(),
        slots,
        from.charge().storedKwh(),
        from.charge().recentKwh(),
        charged,
        from.activationsLeft());
  }

  /** This and the next are the innermost loops of a large pool, so they allocate nothing. */
  private double costOfLeaving(
      int first, int slots, double firstKwh, double firstRecentKwh, boolean charged, int left) {
    int end = Math.min(first + slots, asset.horizon);
    double storedKwh = firstKwh;
    double recentKwh = firstRecentKwh;
    double cost = 0;
    for (int t = first; t < end; t++) {
      Charge charge = new Charge(storedKwh, recentKwh);
      double freeKw = asset.freeKw(t, charge);
      cost += prices.free(t, storedKwh, freeKw);
      Charge next = asset.dynamics.next(charge, freeKw);
      storedKwh = next.storedKwh();
      recentKwh = next.recentKwh();
    }
    return cost + toGo.atRest(end, storedKwh, charged, left, scale);
  }

  private double costOfBestRun(Position from) {
    int left = from.activationsLeft() - (from.beginsActivation(-1) ? 1 : 0);
    int end =
        from.slot()
            + store.down().lever().maxSlots()
            - (from.stage() == Position.Stage.LOWERING ? from.spellSlots() : 0);
    double storedKwh = from.charge().storedKwh();
    double recentKwh = from.charge().recentKwh();
    double least = Double.POSITIVE_INFINITY;
    double cost = 0;
    for (int t = from.slot(); t < end && asset.isOpen(t); t++) {
      Charge charge = new Charge(storedKwh, recentKwh);
      double freeKw = asset.freeKw(t, charge);
      double fullKw = asset.fullKw(-1, t, charge, freeKw);
      if (!asset.fits(-1, t, charge, fullKw)) {
        break;
      }
      cost += prices.steered(t, storedKwh, fullKw, freeKw);
      Charge next = asset.dynamics.next(charge, fullKw);
      storedKwh = next.storedKwh();
      recentKwh = next.recentKwh();
      least =
          Math.min(
              least,
              cost + costOfLeaving(t + 1, afterLoweringSlots(), storedKwh, recentKwh, false, left));
    }
    return least;
  }

  private int afterLoweringSlots() {
    return Math.max(CostToGo.SETTLING_SLOTS, store.down().lever().restSlots());
  }

  private void tryLever(Position at, int direction, double freeKw) {
    int t = at.slot();
    double fullKw = asset.fullKw(direction, t, at.charge(), freeKw);
    boolean goesOn =
        at.stage() == (direction < 0 ? Position.Stage.LOWERING : Position.Stage.RAISING);
    double startCost = goesOn ? 0 : prices.runCost();
    if (direction < 0 && CostToGo.hasShortRuns(store)) {
      take(t, -Activation.FULLY, fullKw, startCost + costOfBestRun(at));
      return;
    }
    double fullReachKw = direction * (fullKw - freeKw);
    double reachKw =
        Math.min(fullReachKw, direction * (asset.limitKw(direction, t, at.charge()) - freeKw));
    boolean switched = store.side(direction).lever().switched();
    for (double level : LEVELS) {
      boolean fully = level == 1 && reachKw == fullReachKw;
      // A run that began before it moves anything might run out when it is needed.
      if (fully || (!switched && reachKw >= 0 && (goesOn || level > 0))) {
        double kw = fully ? fullKw : freeKw + direction * level * reachKw;
        take(
            t,
            direction * (fully ? Activation.FULLY : 1),
            kw,
            startCost
                + prices.steered(t, at.charge().storedKwh(), kw, freeKw)
                + costAfter(at, direction, kw));
      }
    }
  }

  private double costAfter(Position at, int direction, double kw) {
    Charge next = asset.dynamics.next(at.charge(), kw);
    return toGo.inRun(
        at.slot() + 1,
        next.storedKwh(),
        next.recentKwh(),
        direction,
        at.activationsLeft() - (at.beginsActivation(direction) ? 1 : 0),
        scale);
  }

  private void take(int t, int way, double kw, double cost) {
    if (cost < leastCost) {
      leastCost = cost;
      steering[t] = way;
      offsetsKw[t] = kw;
    }
  }
}
