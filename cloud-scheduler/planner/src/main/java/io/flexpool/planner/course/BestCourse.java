package io.flexpool.planner.course;

import io.flexpool.flexibility.Store;
import io.flexpool.message.Activation;
import io.flexpool.series.SlotValues;

/**
 * An asset's answer to prices. It walks forward through the exact store and takes the cheapest move
 * that the rules allow, so the course is valid however coarse the {@link CostToGo} is.
 */
final class BestCourse {
  /** The shares of its reach at which a lever that takes any power is tried. */
  private static final double[] LEVELS = {1, 0.8, 0.6, 0.45, 0.3, 0.15, 0};

  private final StoreAsset asset;
  private final Store store;
  private final Prices prices;
  private final CostToGo toGo;
  private final double[] steering;
  private final double[] offsetsKw;
  private double leastCost;

  private BestCourse(StoreAsset asset, Prices prices, CostToGo toGo) {
    this.asset = asset;
    this.store = asset.store;
    this.prices = prices;
    this.toGo = toGo;
    this.steering = new double[asset.horizon];
    this.offsetsKw = new double[asset.horizon];
  }

  static Course from(Position start, StoreAsset asset, Prices prices) {
    return new BestCourse(asset, prices, new CostToGo(asset, prices, start)).walk(start);
  }

  private Course walk(Position start) {
    for (Position at = start; at.slot() < asset.horizon; ) {
      int t = at.slot();
      double freeKw = asset.freeKw(t, at.charge());
      offsetsKw[t] = freeKw;
      leastCost = costOfLeaving(at);
      for (int direction = -1; direction <= 1 && asset.isOpen(t); direction += 2) {
        if (at.allows(store, direction)) {
          tryLever(at, direction, freeKw);
        }
      }
      at = at.after(store, (int) Math.signum(steering[t]), offsetsKw[t]);
    }
    return new Course(SlotValues.of(steering), SlotValues.of(offsetsKw));
  }

  /** Of a slot left alone, and of any rest or settling that must follow it. */
  private double costOfLeaving(Position from) {
    double cost = 0;
    Position at = from;
    boolean inRun =
        from.stage() == Position.Stage.LOWERING || from.stage() == Position.Stage.RAISING;
    int settled = from.slot() + (inRun ? CostToGo.SETTLING_SLOTS : 0);
    do {
      double freeKw = asset.freeKw(at.slot(), at.charge());
      cost += prices.free(at.slot(), at.charge().storedKwh(), freeKw);
      at = at.after(store, 0, freeKw);
    } while ((at.spellSlots() > 0 || at.slot() < settled) && at.slot() < asset.horizon);
    return cost + toGo.at(at);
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
                + toGo.at(at.after(store, direction, kw)));
      }
    }
  }

  private double costOfBestRun(Position from) {
    double least = Double.POSITIVE_INFINITY;
    double cost = 0;
    for (Position at = from; asset.isOpen(at.slot()) && at.allows(store, -1); ) {
      int t = at.slot();
      double freeKw = asset.freeKw(t, at.charge());
      double fullKw = asset.fullKw(-1, t, at.charge(), freeKw);
      if (!asset.fits(-1, t, at.charge(), fullKw)) {
        break;
      }
      cost += prices.steered(t, at.charge().storedKwh(), fullKw, freeKw);
      at = at.after(store, -1, fullKw);
      least = Math.min(least, cost + costOfLeaving(at));
    }
    return least;
  }

  private void take(int t, int way, double kw, double cost) {
    if (cost < leastCost) {
      leastCost = cost;
      steering[t] = way;
      offsetsKw[t] = kw;
    }
  }
}
