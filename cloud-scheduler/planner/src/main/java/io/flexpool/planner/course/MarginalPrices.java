package io.flexpool.planner.course;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What offsets cost the pool in each slot, for assets that answer together. Each way is a parabola
 * through the objective, so that they see the price that they move.
 */
final class MarginalPrices {
  /** How finely it is worth answering. */
  final CostToGo.Grid grid;

  final double[] downSlope;
  final double[] downCurve;
  final double[] upSlope;
  final double[] upCurve;

  /** The most that a kW costs or gains, as far as the parabolas were fitted. */
  private double steepest;

  /** The sums of the four up to each slot. */
  private final double[][] sums = new double[4][];

  /**
   * @param objective stands at the offsets of all other assets
   * @param weight for how many like it each bidder stands
   * @param reachShare how much of their reach the parabolas are fitted over
   */
  MarginalPrices(
      Objective objective,
      List<Bidder> bidders,
      int weight,
      double reachShare,
      int horizon,
      CostToGo.Grid grid) {
    this.grid = grid;
    downSlope = new double[horizon];
    downCurve = new double[horizon];
    upSlope = new double[horizon];
    upCurve = new double[horizon];
    double[] floorKw = new double[horizon];
    double[] ceilingKw = new double[horizon];
    bidders.forEach(bidder -> bidder.addRange(floorKw, ceilingKw));
    for (int t = 0; t < horizon; t++) {
      fit(objective, t, Math.min(reachShare * weight * floorKw[t], -0.01), downSlope, downCurve);
      fit(objective, t, Math.max(reachShare * weight * ceilingKw[t], 0.01), upSlope, upCurve);
      downCurve[t] *= weight * bidders.size();
      upCurve[t] *= weight * bidders.size();
    }
    double[][] parts = {downSlope, upSlope, downCurve, upCurve};
    Arrays.setAll(sums, i -> summed(parts[i]));
  }

  private MarginalPrices(MarginalPrices one, MarginalPrices other) {
    grid = one.grid;
    downSlope = sum(one.downSlope, other.downSlope);
    downCurve = sum(one.downCurve, other.downCurve);
    upSlope = sum(one.upSlope, other.upSlope);
    upCurve = sum(one.upCurve, other.upCurve);
    steepest = one.steepest + other.steepest;
    Arrays.setAll(sums, i -> sum(one.sums[i], other.sums[i]));
  }

  private MarginalPrices(MarginalPrices pool, double[] slope, double moreUpCurve) {
    grid = pool.grid;
    downSlope = sum(pool.downSlope, slope);
    upSlope = sum(pool.upSlope, slope);
    downCurve = pool.downCurve;
    upCurve = Arrays.stream(pool.upCurve).map(curve -> curve + moreUpCurve).toArray();
    steepest = pool.steepest;
    double[][] parts = {downSlope, upSlope, downCurve, upCurve};
    Arrays.setAll(sums, i -> summed(parts[i]));
  }

  /** With what one home pays on top: by slot for each kW, and for each square of a kW upwards. */
  MarginalPrices plus(IntToDoubleFunction slope, double moreUpCurve) {
    return new MarginalPrices(
        this, IntStream.range(0, downSlope.length).mapToDouble(slope).toArray(), moreUpCurve);
  }

  MarginalPrices plus(MarginalPrices other) {
    return new MarginalPrices(this, other);
  }

  /** Whether a kW costs or gains more than this anywhere. */
  boolean exceed(double price) {
    return steepest > price;
  }

  private static double[] sum(double[] one, double[] other) {
    double[] sum = new double[one.length];
    Arrays.setAll(sum, t -> one[t] + other[t]);
    return sum;
  }

  /** The slopes of one way, summed up to each slot. */
  double[] slopeSums(boolean up) {
    return sums[up ? 1 : 0];
  }

  double[] curveSums(boolean up) {
    return sums[up ? 3 : 2];
  }

  static double[] summed(double[] values) {
    double[] sums = new double[values.length + 1];
    for (int t = 0; t < values.length; t++) {
      sums[t + 1] = sums[t] + values[t];
    }
    return sums;
  }

  /** The parabola meets the objective a third of the way to {@code kw}, and at it. */
  private void fit(Objective objective, int t, double kw, double[] slope, double[] curve) {
    // A price beyond any gain is cut, or it would swallow the others in their sums.
    double near = Math.min(objective.change(t, kw / 3), 1e7 * Math.abs(kw) / 3) / (kw / 3);
    double far = Math.min(objective.change(t, kw), 1e7 * Math.abs(kw)) / kw;
    steepest = Math.max(steepest, Math.max(Math.abs(near), Math.abs(far)));
    double bend = (far - near) / (2 * kw / 3);
    // A steep objective must not bend the parabola into a gain where there is only cost.
    curve[t] = near * kw > 0 ? Math.min(bend, far / kw) : bend;
    slope[t] = far - curve[t] * kw;
  }
}
