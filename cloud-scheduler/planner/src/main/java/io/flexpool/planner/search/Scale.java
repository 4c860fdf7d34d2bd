package io.flexpool.planner.search;

import io.flexpool.planner.problem.Fleet;
import io.flexpool.planner.problem.Problem;

/**
 * The sizes that temperatures are set by, from a sample of the fleet.
 *
 * @param assetKw what a usual asset gives
 * @param needKw the largest need of a slot
 * @param slotKw the capacity that a slot can expect
 */
record Scale(double assetKw, double duration, double needKw, double slotKw) {
  private static final int SAMPLE = 200;

  static Scale of(Problem problem) {
    Fleet fleet = problem.fleet();
    double needKw = 0;
    int wanted = 0;
    double[] even = new double[problem.slots()];
    for (int t = 0; t < even.length; t++) {
      needKw = Math.max(needKw, problem.needKw(t));
      even[t] = problem.wants(t) ? 1 : 0;
      wanted += (int) even[t];
    }
    SlotPrices slotPrices = new SlotPrices(problem);
    slotPrices.setPrices(even);
    double sumKw = 0;
    double sumGain = 0;
    int useful = 0;
    int sampled = Math.min(SAMPLE, fleet.size());
    double[] scratch = new double[problem.slots()];
    for (int i = 0; i < sampled; i++) {
      double gain = slotPrices.bestGain(ParallelSplit.first(i, sampled, fleet.size()));
      if (gain > 0) {
        sumGain += gain;
        sumKw += problem.add(slotPrices.bestEnvelope, slotPrices.bestStart, 1, scratch);
        useful++;
      }
    }
    if (useful == 0) {
      return new Scale(needKw, 1, needKw, needKw);
    }
    double assetKw = Math.min(sumKw / useful, needKw);
    return new Scale(
        assetKw,
        sumGain / sumKw,
        needKw,
        Math.min(needKw, sumGain / sampled * fleet.size() / wanted));
  }
}
