package io.flexpool.planner.search;

import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;

/**
 * A slot's price as it rises with what the slot lacks: the slope of a smooth, convex stand-in for
 * the objective. The temperature is how many kW change a price by a factor of e. Each slot also has
 * a learned offset, as in the method of multipliers, so prices converge while the curve stays
 * smooth.
 */
final class PriceCurve {
  private static final double MAX_EXPONENT = 40;

  /** How far an idle slot's offset may sink, so that its price can come back within a sweep. */
  private static final double MAX_OFFSET = 12;

  private final Problem problem;
  private final boolean saturates;
  private final double[] targetKw;
  private final double[] ceiling;
  private final double[] offset;
  private final double usualOffset;
  private double levelKw;
  private double temperatureKw = 1;

  /**
   * {@code usualGain} is what an asset earns at a price of 1; {@code spareKw} is aimed for on top.
   */
  PriceCurve(Problem problem, double usualGain, double spareKw) {
    this.problem = problem;
    this.saturates = problem.goal() == Goal.MOST_ENERGY;
    this.targetKw = new double[problem.slots()];
    this.ceiling = new double[problem.slots()];
    this.offset = new double[problem.slots()];
    this.usualOffset = problem.goal() == Goal.FEWEST_ACTIVATIONS ? -Math.log(usualGain) : 0;
    for (int t = 0; t < targetKw.length; t++) {
      targetKw[t] = problem.needKw(t) + (problem.goal() == Goal.FEWEST_ACTIVATIONS ? spareKw : 0);
      ceiling[t] =
          !problem.wants(t)
              ? 0
              : saturates ? Math.abs(problem.wantedKw().get(t)) / problem.needKw(t) : 1;
      offset[t] = usualOffset;
    }
  }

  double temperatureKw() {
    return temperatureKw;
  }

  /** Sets the temperature for a sweep that starts from these capacities. */
  void begin(double temperature, double[] capacityKw) {
    temperatureKw = temperature;
    if (problem.goal() == Goal.LOWEST_PEAK) {
      // Only the ratios of peak prices matter. Counting from the top keeps them in range.
      levelKw = Double.NEGATIVE_INFINITY;
      for (int t = 0; t < targetKw.length; t++) {
        if (ceiling[t] > 0) {
          levelKw = Math.max(levelKw, targetKw[t] - capacityKw[t] + offset[t] * temperature);
        }
      }
    }
  }

  /** Moves each offset a share of the way to where the price is now. */
  void learn(double[] capacityKw, double share) {
    double top = Double.NEGATIVE_INFINITY;
    for (int t = 0; t < offset.length; t++) {
      offset[t] += share * (exponent(t, capacityKw[t]) - offset[t]);
      top = ceiling[t] > 0 ? Math.max(top, offset[t]) : top;
    }
    for (int t = 0; t < offset.length; t++) {
      offset[t] =
          switch (problem.goal()) {
            case LOWEST_PEAK -> Math.max(offset[t] - top, -MAX_OFFSET);
            case MOST_ENERGY -> Math.max(-MAX_OFFSET, Math.min(offset[t], MAX_OFFSET));
            default -> Math.max(offset[t], usualOffset - MAX_OFFSET);
          };
    }
  }

  double price(int slot, double capacityKw) {
    if (ceiling[slot] == 0) {
      return 0;
    }
    double rise = Math.exp(exponent(slot, capacityKw));
    return saturates ? ceiling[slot] * rise / (1 + rise) : rise;
  }

  /** How fast a price falls per kW of capacity. */
  double slope(int slot, double price) {
    return (saturates && price > 0 ? price * (1 - price / ceiling[slot]) : price) / temperatureKw;
  }

  /** The function whose slope the price is. */
  double potential(int slot, double capacityKw) {
    double x = (targetKw[slot] - capacityKw - levelKw) / temperatureKw + offset[slot];
    double rise = Math.exp(Math.min(x, MAX_EXPONENT));
    double beyond = Math.max(x - MAX_EXPONENT, 0);
    return ceiling[slot]
        * temperatureKw
        * (saturates ? Math.log1p(rise) + beyond : rise * (1 + beyond));
  }

  private double exponent(int slot, double capacityKw) {
    return Math.min(
        (targetKw[slot] - capacityKw - levelKw) / temperatureKw + offset[slot], MAX_EXPONENT);
  }
}
