package io.flexpool.planner.course;

/** An asset's choices, widened where that lets the cheapest be found exactly. */
interface Relaxation {
  /**
   * Proved: at these prices for a kW in each slot, less {@code heatPrice} for each kWh of heat that
   * it takes in, no course costs less. The offsets that would cost that are added to {@code sumKw}.
   */
  double leastCost(double[] prices, double heatPrice, double[] sumKw);
}
