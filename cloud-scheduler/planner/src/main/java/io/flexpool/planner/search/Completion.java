package io.flexpool.planner.search;

import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Schedule;

/** Turns a schedule that nearly covers a request into one that does, from the idle assets. */
final class Completion {
  private Completion() {}

  static void cover(Schedule schedule) {
    Problem problem = schedule.problem();
    double[] capacityKw = schedule.capacityKw();
    double[] prices = new double[problem.slots()];
    SlotPrices slotPrices = new SlotPrices(problem);
    boolean lacking = reprice(problem, capacityKw, prices, slotPrices);
    for (int asset = 0; asset < problem.fleet().size() && lacking; asset++) {
      if (!schedule.isActive(asset) && slotPrices.bestGain(asset) > 0) {
        schedule.activate(asset, slotPrices.bestEnvelope, slotPrices.bestStart);
        schedule.addCapacity(asset, 1, capacityKw);
        lacking = reprice(problem, capacityKw, prices, slotPrices);
      }
    }
    if (!lacking) {
      schedule.releaseSpare();
    }
  }

  private static boolean reprice(
      Problem problem, double[] capacityKw, double[] prices, SlotPrices slotPrices) {
    boolean lacking = false;
    for (int t = 0; t < prices.length; t++) {
      double shortKw = problem.needKw(t) - capacityKw[t];
      prices[t] = shortKw > Problem.TOLERANCE_KW ? shortKw : 0;
      lacking |= prices[t] > 0;
    }
    slotPrices.setPrices(prices);
    return lacking;
  }
}
