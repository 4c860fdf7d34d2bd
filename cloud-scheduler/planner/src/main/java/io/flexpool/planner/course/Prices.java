package io.flexpool.planner.course;

import io.flexpool.flexibility.Charge;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;

/**
 * The marginal prices as one asset sees them: with what its heat is worth, and what steering costs
 * its home.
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

  /** For each run, per kW of the asset's usual range. */
  private static final double RUN = 0.004;

  /** For each kW and slot that is lost, as a heat pump is less efficient when it is pushed. */
  private static final double LOSS = 0.004;

  final MarginalPrices marginal;

  /** What the heat of a kW for a slot is worth. */
  final double heat;

  private final double runCost;
  private final double lossCost;
  private final SlotValues surcharge;
  private final double ownHeat;
  private final HeatYield heatYield;

  /** {@code efficiency} is that of a raise with the lever fully on. */
  Prices(
      MarginalPrices marginal,
      double heatPrice,
      HeatYield heatYield,
      double efficiency,
      double rangeKw,
      OwnCosts own) {
    this.heat = heatPrice * Slots.HOURS;
    this.heatYield = heatYield;

    this.surcharge = own.surcharge();
    // A colder room is no saving, so the home's heat is worth its mean surcharge too.
    this.ownHeat = surcharge.size() == 0 ? 0 : surcharge.stream().average().orElseThrow();
    this.runCost = own.fairnessWeight() * RUN * Math.max(rangeKw, 0.2);
    this.lossCost = LOSS * (1 - efficiency);
    this.marginal =
        surcharge.size() == 0 && (heat == 0 || heatYield.equals(HeatYield.LOSSLESS))
            ? marginal
            : marginal.plus(
                t ->
                    (surcharge.size() == 0 ? 0 : surcharge.get(t))
                        + heat
                        - (heat + ownHeat) * heatYield.at(t),
                (heat + ownHeat) * heatYield.lossPerKw());
  }

  /** A slot left alone. */
  double free(int t, double storedKwh, double offsetKw) {
    double slope =
        offsetKw < 0
            ? marginal.downSlope[t] - heat + marginal.downCurve[t] * offsetKw
            : marginal.upSlope[t] - heat + marginal.upCurve[t] * offsetKw;
    return slope * offsetKw + DISCOMFORT * Math.abs(storedKwh);
  }

  double steered(int t, double storedKwh, double offsetKw, double freeKw) {
    return free(t, storedKwh, offsetKw) + wear(offsetKw, freeKw);
  }

  /** Where a slot's price is lowest; minus infinity if lower is always better. */
  double bestLoweringKw(int t) {
    double curve = marginal.downCurve[t];
    return curve > 0 ? (heat - marginal.downSlope[t]) / (2 * curve) : Double.NEGATIVE_INFINITY;
  }

  double runCost() {
    return runCost;
  }

  /** What a course costs the home itself. */
  double discomfortCost(StoreModel asset, Position from, Course course) {
    double discomfortCost = ownBill(course);
    Charge charge = from.charge();
    int before =
        from.stage() == Position.Stage.RAISING
            ? 1
            : from.stage() == Position.Stage.LOWERING ? -1 : 0;
    for (int t = from.slot(); t < asset.horizon; t++) {
      double offsetKw = course.offsetsKw().get(t);
      int direction = course.direction(t);
      discomfortCost += DISCOMFORT * Math.abs(charge.storedKwh());
      if (direction != 0) {
        discomfortCost +=
            wear(offsetKw, asset.freeKw(t, charge)) + (direction == before ? 0 : runCost);
      }
      before = direction;
      charge = asset.dynamics.next(charge, offsetKw);
    }
    return discomfortCost;
  }

  /**
   * What a course costs at the home's own tariff, as far as the pool's objective does not count
   * that.
   */
  double ownBill(Course course) {
    double bill = 0;
    for (int t = 0; t < surcharge.size(); t++) {
      double kw = course.offsetsKw().get(t);
      bill += kw * surcharge.get(t) - ownHeat * heatYield.kw(t, kw);
    }
    return bill;
  }

  private double wear(double offsetKw, double freeKw) {
    double raisedKw = offsetKw > freeKw && offsetKw > 0 ? offsetKw : 0;
    return WEAR * (Math.abs(offsetKw - freeKw) + IDLE_WEAR_KW) + lossCost * raisedKw;
  }
}
