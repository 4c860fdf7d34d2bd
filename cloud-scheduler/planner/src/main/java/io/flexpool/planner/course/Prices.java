package io.flexpool.planner.course;

import io.flexpool.flexibility.Charge;
import io.flexpool.time.Slots;

/** A quote as one asset sees it: with what its heat is worth, and what steering costs its home. */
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

  final Quote quote;

  /** What the heat of a kW for a slot is worth. */
  final double heat;

  private final double raisedHeat;
  private final double spellCost;
  private final double lossCost;

  /** More power makes only {@code efficiency} as much heat. */
  Prices(Quote quote, double heatPrice, double efficiency, double rangeKw, double reluctance) {
    this.quote = quote;
    this.heat = heatPrice * Slots.HOURS;
    this.raisedHeat = heat * efficiency;
    this.spellCost = reluctance * SPELL * Math.max(rangeKw, 0.2);
    this.lossCost = LOSS * (1 - efficiency);
  }

  /** A slot left alone. */
  double free(int t, double storedKwh, double offsetKw) {
    double slope =
        offsetKw < 0
            ? quote.downSlope[t] - heat + quote.downCurve[t] * offsetKw
            : quote.upSlope[t] - raisedHeat + quote.upCurve[t] * offsetKw;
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
}
