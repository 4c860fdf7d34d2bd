package io.flexpool.planner.course;

import io.flexpool.flexibility.Charge;
import io.flexpool.time.Slots;

/**
 * What one asset's offsets cost the pool, slot by slot, with what steering costs the home. Each way
 * is a parabola through the objective, so that a large asset sees the price that it moves.
 */
final class Prices {
  /**
   * For each kW and slot of steering, so that nothing moves for no gain. The objective is in kW.
   */
  static final double WEAR = 0.0004;

  /** For each slot of steering, against a kW of it. */
  private static final double IDLE_WEAR_KW = 0.1;

  /** For each kWh and slot that the home spends away from its own course. */
  private static final double DISCOMFORT = 0.00003;

  /** For each spell, per kW of the asset's usual range. */
  private static final double SPELL = 0.004;

  /** For each kW and slot that is lost, as a heat pump is less efficient when it is pushed. */
  private static final double LOSS = 0.004;

  private final double[] downSlope;
  private final double[] downCurve;
  private final double[] upSlope;
  private final double[] upCurve;
  private double spellCost;
  private double lossCost;

  Prices(int horizon) {
    downSlope = new double[horizon];
    downCurve = new double[horizon];
    upSlope = new double[horizon];
    upCurve = new double[horizon];
  }

  /** The objective must stand at the offsets of all other assets. */
  void quote(
      Objective objective, int from, double[] floorKw, double[] ceilingKw, double reluctance) {
    double rangeKw = 0;
    for (int t = from; t < floorKw.length; t++) {
      fit(objective, t, Math.min(floorKw[t], -0.01), downSlope, downCurve);
      fit(objective, t, Math.max(ceilingKw[t], 0.01), upSlope, upCurve);
      rangeKw -= floorKw[t] / (floorKw.length - from);
    }
    spellCost = reluctance * SPELL * Math.max(rangeKw, 0.2);
  }

  /** Credits each kWh of heat, of which more power makes only {@code efficiency} as much. */
  void valueHeat(double heatPrice, double efficiency) {
    lossCost = LOSS * (1 - efficiency);
    for (int t = 0; t < downSlope.length; t++) {
      downSlope[t] -= heatPrice * Slots.HOURS;
      upSlope[t] -= heatPrice * Slots.HOURS * efficiency;
    }
  }

  /** An offset of {@code kw} costs this times it, and {@link #curve} times its square. */
  double slope(int t, double kw, boolean steered) {
    double wear = steered ? WEAR : 0;
    return kw < 0 ? downSlope[t] - wear : upSlope[t] + wear;
  }

  double curve(int t, double kw) {
    return kw < 0 ? downCurve[t] : upCurve[t];
  }

  /** A slot left alone. */
  double free(int t, double storedKwh, double offsetKw) {
    double slope =
        offsetKw < 0 ? downSlope[t] + downCurve[t] * offsetKw : upSlope[t] + upCurve[t] * offsetKw;
    return slope * offsetKw + DISCOMFORT * Math.abs(storedKwh);
  }

  double steered(int t, double storedKwh, double offsetKw, double freeKw) {
    return free(t, storedKwh, offsetKw) + wear(offsetKw, freeKw);
  }

  double spell() {
    return spellCost;
  }

  /** What a course costs the home itself. */
  double burden(StoreAsset asset, Position from, Course course) {
    double burden = 0;
    Charge charge = from.charge();
    int before =
        from.stage() == Position.Stage.RAISING
            ? 1
            : from.stage() == Position.Stage.LOWERING ? -1 : 0;
    for (int t = from.slot(); t < asset.horizon; t++) {
      double offsetKw = course.offsetsKw().get(t);
      int direction = course.direction(t);
      burden += DISCOMFORT * Math.abs(charge.storedKwh());
      if (direction != 0) {
        burden += wear(offsetKw, asset.freeKw(t, charge)) + (direction == before ? 0 : spellCost);
      }
      before = direction;
      charge = asset.dynamics.next(charge, offsetKw);
    }
    return burden;
  }

  private double wear(double offsetKw, double freeKw) {
    double raisedKw = offsetKw > freeKw && offsetKw > 0 ? offsetKw : 0;
    return WEAR * (Math.abs(offsetKw - freeKw) + IDLE_WEAR_KW) + lossCost * raisedKw;
  }

  /** The parabola meets the objective a third of the way to {@code kw}, and at it. */
  private static void fit(Objective objective, int t, double kw, double[] slope, double[] curve) {
    double near = objective.change(t, kw / 3) / (kw / 3);
    double far = objective.change(t, kw) / kw;
    // A steep objective must not bend the parabola into a gain where there is only cost.
    curve[t] =
        Math.min(
            (far - near) / (2 * kw / 3), near > 0 && kw > 0 ? far / kw : Double.POSITIVE_INFINITY);
    slope[t] = far - curve[t] * kw;
  }
}
