package io.flexpool.planner.load;

import static io.flexpool.planner.load.LoadFeatures.QUARTERS;

import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A robust ridge regression of a load on its features. Each quarter of an hour on the wall clock
 * has its own level, and shares its slopes with the half hour to each side.
 */
final class LoadRegression {
  private static final double HALF_LIFE_DAYS = 28;

  /** In days of data that show no slope. */
  private static final double RIDGE = 1;

  private static final int NEIGHBOURS = Slots.PER_HOUR / 2;

  /** A slot that is off by more standard errors counts less, so an odd day spoils no other. */
  private static final double OUTLIER_ERRORS = 2;

  private static final int ROUNDS = 3;

  /** The standard deviation of normal noise, over its median size. */
  private static final double PER_MEDIAN = 1.48;

  final double[] fittedKw;

  /** NaN where the load is missing. */
  final double[] residualKw;

  /** By slot, its weight for its age alone; 0 where the load is missing. */
  final double[] recency;

  /** The usual size of a residual, whatever the outliers. */
  final double errorKw;

  private final LoadFeatures features;
  private final double[] loadKw;

  /** Each quarter of an hour must have a load on some day. */
  LoadRegression(LoadFeatures features, double[] loadKw) {
    this.features = features;
    this.loadKw = loadKw;
    fittedKw = new double[loadKw.length];
    residualKw = new double[loadKw.length];
    recency = new double[loadKw.length];
    Arrays.setAll(
        recency,
        t -> Double.isNaN(loadKw[t]) ? 0 : Math.pow(0.5, features.ageDays[t] / HALF_LIFE_DAYS));
    double[] weights = recency.clone();
    double usualKw = 0;
    for (int round = 0; round < ROUNDS; round++) {
      fit(weights);
      usualKw =
          PER_MEDIAN * median(Arrays.stream(residualKw).map(Math::abs).toArray(), 0, loadKw.length);
      double outlierKw = Math.max(OUTLIER_ERRORS * usualKw, 1e-6);
      Arrays.setAll(
          weights,
          t ->
              recency[t] == 0
                  ? 0
                  : recency[t] / Math.max(1, Math.pow(residualKw[t] / outlierKw, 2)));
    }
    errorKw = usualKw;
  }

  /** Of the values that are known from one slot until before another; NaN without any. */
  static double median(double[] values, int from, int until) {
    double[] known =
        Arrays.stream(values, Math.max(from, 0), Math.min(until, values.length))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return known.length == 0
        ? Double.NaN
        : (known[known.length / 2] + known[(known.length - 1) / 2]) / 2;
  }

  /** How much a quarter of an hour counts for one that lies so many away. These add up to 1. */
  private static double share(int distance) {
    return (NEIGHBOURS + 1.0 - Math.abs(distance)) / Math.pow(NEIGHBOURS + 1, 2);
  }

  /** A mean over each quarter of an hour and its neighbours. */
  static double[] shared(double[] byQuarter) {
    double[] means = new double[QUARTERS];
    Arrays.setAll(
        means,
        q ->
            IntStream.rangeClosed(-NEIGHBOURS, NEIGHBOURS)
                .mapToDouble(d -> share(d) * byQuarter[Math.floorMod(q + d, QUARTERS)])
                .sum());
    return means;
  }

  private void fit(double[] weights) {
    int size = features.columns.length;
    double[] levelKw = means(loadKw, weights);
    double[][] centred =
        Arrays.stream(features.columns)
            .map(column -> centred(column, weights))
            .toArray(double[][]::new);
    double[][][] gram = new double[size][size][];
    double[][] right = new double[size][];
    double[] centredKw = centred(loadKw, weights);
    for (int i = 0; i < size; i++) {
      right[i] = products(centred[i], centredKw, weights);
      for (int j = 0; j <= i; j++) {
        gram[i][j] = products(centred[i], centred[j], weights);
        gram[j][i] = gram[i][j];
      }
    }
    double[][] slopes = new double[QUARTERS][];
    Arrays.setAll(slopes, q -> solve(gram, right, q));
    for (int t = 0; t < loadKw.length; t++) {
      fittedKw[t] = levelKw[features.quarters[t]];
      for (int i = 0; i < size; i++) {
        fittedKw[t] += slopes[features.quarters[t]][i] * centred[i][t];
      }
      residualKw[t] = loadKw[t] - fittedKw[t];
    }
  }

  private static double[] solve(double[][][] gram, double[][] right, int quarter) {
    int size = right.length;
    DMatrixRMaj normal = new DMatrixRMaj(size, size);
    DMatrixRMaj side = new DMatrixRMaj(size, 1);
    for (int i = 0; i < size; i++) {
      side.set(i, right[i][quarter]);
      for (int j = 0; j < size; j++) {
        normal.set(i, j, gram[i][j][quarter] + (i == j ? RIDGE : 0));
      }
    }
    DMatrixRMaj slopes = new DMatrixRMaj(size, 1);
    if (!CommonOps_DDRM.solveSPD(normal, side, slopes)) {
      throw new IllegalStateException("the normal equations are not positive definite");
    }
    return slopes.data;
  }

  /** By quarter of an hour, shared with its neighbours. */
  private double[] products(double[] one, double[] other, double[] weights) {
    double[] sums = new double[QUARTERS];
    for (int t = 0; t < weights.length; t++) {
      sums[features.quarters[t]] += weights[t] * one[t] * other[t];
    }
    return shared(sums);
  }

  /** Less the mean of their quarter of an hour. One that is not known counts as usual. */
  private double[] centred(double[] values, double[] weights) {
    double[] means = means(values, weights);
    double[] centred = new double[values.length];
    for (int t = 0; t < values.length; t++) {
      double value = values[t] - means[features.quarters[t]];
      centred[t] = Double.isNaN(value) ? 0 : value;
    }
    return centred;
  }

  private double[] means(double[] values, double[] weights) {
    double[] sums = new double[QUARTERS];
    double[] totals = new double[QUARTERS];
    for (int t = 0; t < values.length; t++) {
      if (weights[t] > 0 && !Double.isNaN(values[t])) {
        sums[features.quarters[t]] += weights[t] * values[t];
        totals[features.quarters[t]] += weights[t];
      }
    }
    Arrays.setAll(sums, q -> sums[q] / totals[q]);
    return sums;
  }
}
