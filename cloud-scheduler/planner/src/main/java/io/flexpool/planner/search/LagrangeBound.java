package io.flexpool.planner.search;

import io.flexpool.planner.problem.Problem;
import io.flexpool.time.Slots;
import java.util.Arrays;

/**
 * The bound that any prices prove. No schedule earns more than the sum of the assets' best gains,
 * so none gives more priced capacity than that.
 */
final class LagrangeBound {
  private LagrangeBound() {}

  /** Prices are zero in slots that want nothing, and never negative. */
  static double of(Problem problem, double[] prices) {
    double[] gains = SlotPrices.bestGains(problem, prices);
    double earned = 0;
    for (double gain : gains) {
      earned += gain;
    }
    double bound =
        switch (problem.goal()) {
          case LOWEST_PEAK -> lowestPeak(problem, prices, earned);
          case MOST_ENERGY -> mostEnergy(problem, prices, earned);
          default -> fewestActivations(problem, prices, gains);
        };
    return problem.goal().worse(bound, problem.idealObjective());
  }

  /** A peak is at least any weighted mean of the remaining load. */
  private static double lowestPeak(Problem problem, double[] prices, double earned) {
    double weighted = 0;
    double total = 0;
    for (int t = 0; t < prices.length; t++) {
      weighted += prices[t] * problem.loadKw(t);
      total += prices[t];
    }
    return total > 0 ? (weighted - earned) / total : Double.NEGATIVE_INFINITY;
  }

  /** In each slot, committed <= price * capacity + max(wanted - price * need, 0). */
  private static double mostEnergy(Problem problem, double[] prices, double earned) {
    double rest = 0;
    for (int t = 0; t < prices.length; t++) {
      rest +=
          Math.max(
              Math.abs(problem.wantedKw().get(t))
                  - prices[t] * (problem.needKw(t) - Problem.TOLERANCE_KW),
              0);
    }
    return (earned + rest) * Slots.HOURS;
  }

  /** As many assets as the best earners take to reach the priced need; infinite if they cannot. */
  private static double fewestActivations(Problem problem, double[] prices, double[] gains) {
    double lacking = 0;
    for (int t = 0; t < prices.length; t++) {
      lacking += prices[t] * (problem.needKw(t) * (1 - 1e-9) - Problem.TOLERANCE_KW);
    }
    Arrays.sort(gains);
    int count = 0;
    while (lacking > 0 && count < gains.length) {
      lacking -= gains[gains.length - 1 - count++];
    }
    return lacking > 0 ? Double.POSITIVE_INFINITY : count;
  }
}
