package io.flexpool.planner.course;

import io.flexpool.series.SlotValues;

/** What a pool is expected to lack of the offsets that it should give, summed over slots. */
public final class ExpectedLack implements Objective {
  private final int direction;
  private final double[] needKw;
  private final double[] gain;
  private final double noiseKw;
  private final double price;
  private final double[] lackKw;
  private final double[] costs;
  private double smoothKw;

  /**
   * @param needKw in the direction; minus infinity for a slot that is not to count
   * @param gain how much of an offset is expected to show in each slot
   * @param price of a kW that lacks in a slot
   */
  public ExpectedLack(
      int direction, SlotValues needKw, SlotValues gain, double noiseKw, double price) {
    this.direction = direction;
    this.needKw = needKw.toArray();
    this.gain = gain.toArray();
    this.noiseKw = noiseKw;
    this.smoothKw = noiseKw;
    this.price = price;
    this.lackKw = new double[needKw.size()];
    this.costs = new double[needKw.size()];
  }

  @Override
  public double moveTo(double[] offsetsKw) {
    double cost = 0;
    for (int t = 0; t < lackKw.length; t++) {
      lackKw[t] = needKw[t] - direction * gain[t] * offsetsKw[t];
      costs[t] = cost(lackKw[t]);
      cost += costs[t];
    }
    return cost;
  }

  @Override
  public double change(int slot, double kw) {
    return cost(lackKw[slot] - direction * gain[slot] * kw) - costs[slot];
  }

  @Override
  public void warmTo(double kw) {
    smoothKw = Math.max(noiseKw, kw);
  }

  private double cost(double kw) {
    double x = kw / smoothKw;
    return price * smoothKw * (x > 20 ? x : x < -20 ? 0 : Math.log1p(Math.exp(x)));
  }
}
