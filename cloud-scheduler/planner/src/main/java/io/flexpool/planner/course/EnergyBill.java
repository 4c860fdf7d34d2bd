package io.flexpool.planner.course;

import io.flexpool.series.SlotValues;

/** What a pool's offsets cost at a price for each kW in each slot. */
public record EnergyBill(SlotValues prices) implements Objective {
  @Override
  public double moveTo(double[] offsetsKw) {
    double cost = 0;
    for (int t = 0; t < offsetsKw.length; t++) {
      cost += prices.get(t) * offsetsKw[t];
    }
    return cost;
  }

  @Override
  public double change(int slot, double kw) {
    return prices.get(slot) * kw;
  }

  @Override
  public void warmTo(double kw) {}
}
