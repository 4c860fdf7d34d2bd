package io.flexpool.planner.course;

import io.flexpool.series.SlotValues;

/**
 * What steering costs one home, beyond what it costs all.
 *
 * @param fairnessWeight 1, or more for an asset that has served more often than others
 * @param surcharge what its own tariff adds to the price of a kW in each slot of the horizon, in
 *     the objective's unit. It is empty without a tariff.
 */
public record OwnCosts(double fairnessWeight, SlotValues surcharge) {
  OwnCosts(double fairnessWeight) {
    this(fairnessWeight, SlotValues.of());
  }
}
