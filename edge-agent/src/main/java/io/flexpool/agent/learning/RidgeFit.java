package io.flexpool.agent.learning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Fits a {@link KernelRidge}. The solution is confined to a fixed number of centres (Nyström), so
 * the cost is linear in the history's length. Each output's ridge is chosen by cross-validation: a
 * compressor that cycles needs far more smoothing than one that modulates.
 */
final class RidgeFit {
  private static final int MAX_CENTRES = 96;
  private static final double[] RIDGES = {0.1, 3, 100};
  private static final double JITTER = 1e-11;
  private static final int FOLDS = 3;

  /** Rows are held out a day at a time, because neighbours share their noise. */
  private static final int BLOCK_ROWS = 96;

  private final double[][] centres;
  private final double[][] centreKernels;
  // K'K, and K'y for each output, summed over the rows of each fold.
  private final double[][][] gram;
  private final double[][][] right;

  private RidgeFit(double[][] centres, int outputs) {
    this.centres = centres;
    this.centreKernels =
        Arrays.stream(centres).map(c -> KernelRidge.kernels(c, centres)).toArray(double[][]::new);
    this.gram = new double[FOLDS][centres.length][centres.length];
    this.right = new double[FOLDS][outputs][centres.length];
  }

  /** Fits rows of inputs, in order of time, to rows of outputs. */
  static KernelRidge fit(List<double[]> inputs, List<double[]> outputs) {
    double[] inputMean = mean(inputs);
    double[] outputMean = mean(outputs);
    double[][] centres = new double[Math.min(MAX_CENTRES, inputs.size())][];
    // Golden-ratio steps: even ones could land on the same time of each day.
    Arrays.setAll(
        centres,
        j ->
            KernelRidge.minus(
                inputs.get((int) ((j * 0.6180339887498949) % 1 * inputs.size())), inputMean));
    RidgeFit fit = new RidgeFit(centres, outputMean.length);
    for (int i = 0; i < inputs.size(); i++) {
      fit.add(
          i / BLOCK_ROWS % FOLDS,
          KernelRidge.minus(inputs.get(i), inputMean),
          KernelRidge.minus(outputs.get(i), outputMean));
    }
    return new KernelRidge(inputMean, centres, outputMean, fit.bestWeights(outputMean.length));
  }

  private void add(int fold, double[] x, double[] y) {
    double[] k = KernelRidge.kernels(x, centres);
    for (int j = 0; j < k.length; j++) {
      addScaled(gram[fold][j], k[j], k);
    }
    for (int out = 0; out < y.length; out++) {
      addScaled(right[fold][out], y[out], k);
    }
  }

  private double[][] bestWeights(int outputs) {
    double[][] best = new double[outputs][];
    double[] lowestError = new double[outputs];
    for (double ridge : RIDGES) {
      double[] error = new double[outputs];
      for (int fold = 0; fold < FOLDS; fold++) {
        double[][] weights = solve(ridge, fold);
        for (int out = 0; out < outputs; out++) {
          error[out] += heldOutError(fold, out, weights[out]);
        }
      }
      double[][] weights = solve(ridge, -1);
      for (int out = 0; out < outputs; out++) {
        if (best[out] == null || error[out] < lowestError[out]) {
          best[out] = weights[out];
          lowestError[out] = error[out];
        }
      }
    }
    return best;
  }

  /** |Kw - y|² less the constant |y|². */
  private double heldOutError(int fold, int out, double[] w) {
    double error = 0;
    for (int j = 0; j < w.length; j++) {
      error += w[j] * (KernelRidge.dot(gram[fold][j], w) - 2 * right[fold][out][j]);
    }
    return error;
  }

  /** Solves (K'K + ridge Kcc) w = K'y without one fold. */
  private double[][] solve(double ridge, int heldOut) {
    int m = centres.length;
    double[][] matrix = new double[m][m];
    double[][] sides = new double[right[0].length][m];
    addScaled(matrix, ridge, centreKernels);
    for (int fold = 0; fold < FOLDS; fold++) {
      if (fold != heldOut) {
        addScaled(matrix, 1, gram[fold]);
        addScaled(sides, 1, right[fold]);
      }
    }
    // Equal centres make the matrix singular, as steady weather does.
    double trace = IntStream.range(0, m).mapToDouble(j -> matrix[j][j]).sum();
    for (int j = 0; j < m; j++) {
      matrix[j][j] += JITTER * trace;
    }
    LinearSolverDense<DMatrixRMaj> cholesky = LinearSolverFactory_DDRM.chol(m);
    if (!cholesky.setA(new DMatrixRMaj(matrix))) {
      throw new IllegalStateException("the kernel matrix is not positive definite");
    }
    double[][] weights = new double[sides.length][m];
    for (int out = 0; out < sides.length; out++) {
      cholesky.solve(DMatrixRMaj.wrap(m, 1, sides[out]), DMatrixRMaj.wrap(m, 1, weights[out]));
    }
    return weights;
  }

  private static double[] mean(List<double[]> rows) {
    double[] mean = new double[rows.get(0).length];
    rows.forEach(row -> addScaled(mean, 1.0 / rows.size(), row));
    return mean;
  }

  private static void addScaled(double[][] sum, double factor, double[][] addend) {
    for (int i = 0; i < sum.length; i++) {
      addScaled(sum[i], factor, addend[i]);
    }
  }

  private static void addScaled(double[] sum, double factor, double[] addend) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * addend[i];
    }
  }
}
