package io.flexpool.agent.control;

import io.flexpool.agent.building.Building;
import io.flexpool.series.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * The sensors at one control cycle. A value that is absent, stale or implausible is NaN.
 *
 * @param powerKw for space heating; it stands for the time since the cycle before
 * @param objection why the installation cannot be steered now, if it cannot
 * @param hotWaterKw the rest of the power at the meter; NaN if the two cannot be told apart
 */
public record Reading(
    double indoorC,
    double outdoorC,
    double powerKw,
    @Nullable StopReason objection,
    double hotWaterKw,
    HeatPumpState state) {
  public static final Reading MISSING = new Reading(Double.NaN, Double.NaN, Double.NaN);

  public Reading(double indoorC, double outdoorC, double powerKw) {
    this(indoorC, outdoorC, powerKw, null);
  }

  public Reading(double indoorC, double outdoorC, double powerKw, @Nullable StopReason objection) {
    this(indoorC, outdoorC, powerKw, objection, Double.NaN);
  }

  public Reading(
      double indoorC,
      double outdoorC,
      double powerKw,
      @Nullable StopReason objection,
      double hotWaterKw) {
    this(indoorC, outdoorC, powerKw, objection, hotWaterKw, HeatPumpState.UNKNOWN);
  }

  /** The power at the meter. */
  public double meterKw() {
    return Double.isNaN(hotWaterKw) ? powerKw : powerKw + hotWaterKw;
  }

  /** This reading, with what cannot be true of the building marked as missing. */
  public Reading plausibleFor(Building building) {
    return new Reading(
        keep(building.indoor(), indoorC),
        keep(Quantity.OUTDOOR, outdoorC),
        keep(building.power(), powerKw),
        objection,
        keep(building.power(), hotWaterKw),
        state);
  }

  private static double keep(Quantity quantity, double value) {
    return quantity.isPlausible(value) ? value : Double.NaN;
  }
}
