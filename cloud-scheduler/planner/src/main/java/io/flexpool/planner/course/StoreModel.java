package io.flexpool.planner.course;

import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Activation;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import org.jspecify.annotations.Nullable;

/**
 * An offered store, laid out in arrays for the inner loops. It is made for each use, since a large
 * pool's would fill the heap. The hours after its day are taken to be like the day's first ones.
 */
final class StoreModel {

  private static final double TOLERANCE_KW = 1e-6;

  /**
   * A store errs more the further ahead it is followed, and a home that runs out rebounds. So of
   * the room below, a share is kept back that grows to this, and that revisions then release.
   */
  private static final double KEPT_SHARE = 0.25;

  private static final int KEPT_SLOTS = 6 * Slots.PER_HOUR;

  final Store store;
  final Dynamics dynamics;
  final int horizon;
  final double[] floorKw;
  final double[] reboundKw;
  final double[] ceilingKw;

  private final int openSlot;
  private final double keptPerSlot;
  private final int firstSlot;
  private final double perFeltKwh;
  private final double raisingKwPerKwh;

  StoreModel(Store store, SlotValues baselineKw, int openSlot, boolean keepsReserve) {
    this.keptPerSlot = keepsReserve ? KEPT_SHARE / KEPT_SLOTS : 0;
    int slots = baselineKw.size();
    this.store = store;
    this.dynamics = store.dynamics();
    this.horizon = slots + Course.AFTER_SLOTS;
    // An activation spans 24 hours at most, and a day may have 25.
    this.firstSlot = Math.max(store.firstSlot(), slots - Envelope.MAX_DURATION_SLOTS);
    this.perFeltKwh = 1 / (1 + dynamics.recentWeight());
    this.raisingKwPerKwh = Slots.PER_HOUR / dynamics.efficiency();
    this.openSlot = openSlot;
    this.floorKw = new double[horizon];
    this.reboundKw = new double[horizon];
    this.ceilingKw = new double[horizon];

    for (int t = 0; t < horizon; t++) {
      int like = t < slots ? t : t % slots;
      double kw = baselineKw.get(like);
      floorKw[t] = StoreAsset.floorKw(store, like, kw);
      reboundKw[t] = StoreAsset.reboundKw(store, like, kw);
      ceilingKw[t] = StoreAsset.ceilingKw(store, like, kw);
    }
  }

  /** The offset under the asset's own controller. */
  double freeKw(int t, Charge charge) {
    return dynamics.offsetKw(charge, 0, floorKw[t], reboundKw[t]);
  }

  /** The offset with a lever fully on. */
  double fullKw(int direction, int t, Charge charge, double freeKw) {
    Lever lever = store.side(direction).lever();
    double aimKw =
        dynamics.offsetKw(
            charge,
            direction * lever.pushKw(),
            floorKw[t],
            direction < 0 ? reboundKw[t] : ceilingKw[t]);
    return freeKw + lever.share() * (aimKw - freeKw);
  }

  /** The offset of a long run. */
  double usualKw(int direction, int t) {
    return fullKw(direction, t, Charge.NONE, 0);
  }

  /** The offset that would end a slot at the nearer of the store's limits. */
  double limitKw(int direction, int t, Charge charge) {
    Store.Side side = store.side(direction);
    double kept =
        direction < 0 && t > openSlot ? keptPerSlot * Math.min(t - openSlot, KEPT_SLOTS) : 0;
    Charge idle = dynamics.next(charge, 0);
    double byStored = lessKept(side.storedKwh().get(t), kept) - idle.storedKwh();
    double byFelt = (lessKept(side.feltKwh().get(t), kept) - dynamics.feltKwh(idle)) * perFeltKwh;
    double kwh = direction * byStored < direction * byFelt ? byStored : byFelt;
    return kwh * (kwh > 0 ? raisingKwPerKwh : Slots.PER_HOUR);
  }

  boolean fits(int direction, int t, Charge charge, double offsetKw) {
    return direction * (limitKw(direction, t, charge) - offsetKw) >= -TOLERANCE_KW;
  }

  boolean isOpen(int t) {
    return t >= firstSlot && t < store.endSlot();
  }

  /**
   * The course that comes of steering as {@code wanted} does, from a position on, as far as the
   * store and its rules allow.
   */
  Course follow(Position from, @Nullable Course wanted) {
    double[] steering = new double[horizon];
    double[] offsetsKw = new double[horizon];
    Position at = from;
    for (int t = from.slot(); t < horizon; t++) {
      double freeKw = freeKw(t, at.charge());
      offsetsKw[t] = freeKw;
      int direction = wanted == null || !isOpen(t) ? 0 : wanted.direction(t);
      if (wanted != null && direction != 0 && at.allows(store, direction)) {
        double fullKw = fullKw(direction, t, at.charge(), freeKw);
        boolean fully = Math.abs(wanted.steering().get(t)) == Activation.FULLY;
        double kw =
            fully
                ? fullKw
                : Math.max(
                    Math.min(freeKw, fullKw),
                    Math.min(wanted.offsetsKw().get(t), Math.max(freeKw, fullKw)));
        double limitKw = limitKw(direction, t, at.charge());
        // A lever that takes any power eases off at the limit, and keeps its activation.
        boolean eases =
            !fits(direction, t, at.charge(), kw)
                && !store.side(direction).lever().switched()
                && direction * (limitKw - freeKw) >= 0;
        if (eases) {
          steering[t] = direction;
          offsetsKw[t] = limitKw;
        } else if (fits(direction, t, at.charge(), kw)) {
          steering[t] = wanted.steering().get(t);
          offsetsKw[t] = kw;
        }
      }
      at = at.after(store, (int) Math.signum(steering[t]), offsetsKw[t]);
    }
    return Course.of(steering, offsetsKw);
  }

  private static double lessKept(double limitKwh, double share) {
    return limitKwh < 0 ? limitKwh * (1 - share) : limitKwh;
  }
}
