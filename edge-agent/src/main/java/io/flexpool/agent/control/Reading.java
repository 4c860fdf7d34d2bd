package io.flexpool.agent.control;

import io.flexpool.agent.building.Building;
import io.flexpool.series.Quantity;

/**
 * The sensors at one control cycle. A value that is absent, stale or implausible is NaN.
 *
 * @param powerKw stands for the time since the cycle before
 */
public record Reading(double indoorC, double outdoorC, double powerKw) {
  public static final Reading MISSING = new Reading(Double.NaN, Double.NaN, Double.NaN);

  /** This reading, with what cannot be true of the building marked as missing. */
  public Reading plausibleFor(Building building) {
    return new Reading(
        keep(building.indoor(), indoorC),
        keep(Quantity.OUTDOOR, outdoorC),
        keep(building.power(), powerKw));
  }

  private static double keep(Quantity quantity, double value) {
    return quantity.isPlausible(value) ? value : Double.NaN;
  }
}
