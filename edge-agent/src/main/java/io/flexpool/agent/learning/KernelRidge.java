package io.flexpool.agent.learning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Kernel ridge regression with several outputs.
 *
 * <p>The kernel is Gaussian plus linear. The linear part carries the trend into weather that the
 * history has not seen, where the Gaussian part alone would fall back to the mean. The solution is
 * confined to a fixed number of centres (Nyström), so the cost is linear in the history's length.
 */
final class KernelRidge {
  private static final int MAX_CENTRES = 96;
  private static final double LENGTH_SCALE = 2;
  private static final double RIDGE = 0.1;
  private static final double JITTER = 1e-11;

  private final double[] inputMean;
  private final double[] outputMean;
  private final double[][] centres;
  private final DMatrixRMaj weights;

  /** Fits rows of inputs to rows of outputs. */
  KernelRidge(List<double[]> inputs, List<double[]> outputs) {
    inputMean = mean(inputs);
    outputMean = mean(outputs);
    int m = Math.min(MAX_CENTRES, inputs.size());
    centres = new double[m][];
    Arrays.setAll(centres, j -> centred(inputs.get(spread(j, m, inputs.size()))));

    // The normal equations: (K'K + ridge * Kcc) w = K'y.
    double[][] gram = new double[m][];
    Arrays.setAll(gram, j -> Arrays.stream(kernels(centres[j])).map(k -> RIDGE * k).toArray());
    DMatrixRMaj right = new DMatrixRMaj(m, outputMean.length);
    for (int i = 0; i < inputs.size(); i++) {
      double[] k = kernels(centred(inputs.get(i)));
      for (int j = 0; j < m; j++) {
        addScaled(gram[j], k[j], k);
        for (int out = 0; out < outputMean.length; out++) {
          right.add(j, out, k[j] * (outputs.get(i)[out] - outputMean[out]));
        }
      }
    }
    weights = solve(gram, right);
  }

  double[] predict(double[] input) {
    double[] k = kernels(centred(input));
    double[] output = outputMean.clone();
    for (int j = 0; j < k.length; j++) {
      for (int out = 0; out < output.length; out++) {
        output[out] += k[j] * weights.unsafe_get(j, out);
      }
    }
    return output;
  }

  /** Golden-ratio steps: even ones could land on the same time of each day. */
  private static int spread(int j, int count, int size) {
    return count == size ? j : (int) ((j * 0.6180339887498949) % 1 * size);
  }

  private static DMatrixRMaj solve(double[][] gram, DMatrixRMaj right) {
    // Equal centres make the matrix singular, as steady weather does.
    double trace = IntStream.range(0, gram.length).mapToDouble(j -> gram[j][j]).sum();
    for (int j = 0; j < gram.length; j++) {
      gram[j][j] += JITTER * trace;
    }
    LinearSolverDense<DMatrixRMaj> cholesky = LinearSolverFactory_DDRM.chol(gram.length);
    if (!cholesky.setA(new DMatrixRMaj(gram))) {
      throw new IllegalStateException("the kernel matrix is not positive definite");
    }
    DMatrixRMaj solution = new DMatrixRMaj(right.numRows, right.numCols);
    cholesky.solve(right, solution);
    return solution;
  }

  private double[] kernels(double[] x) {
    double[] k = new double[centres.length];
    for (int j = 0; j < k.length; j++) {
      double squaredDistance = 0;
      double product = 0;
      for (int d = 0; d < x.length; d++) {
        double difference = x[d] - centres[j][d];
        squaredDistance += difference * difference;
        product += x[d] * centres[j][d];
      }
      k[j] = Math.exp(-squaredDistance / (2 * LENGTH_SCALE * LENGTH_SCALE)) + product;
    }
    return k;
  }

  private double[] centred(double[] input) {
    double[] x = input.clone();
    addScaled(x, -1, inputMean);
    return x;
  }

  private static double[] mean(List<double[]> rows) {
    double[] mean = new double[rows.get(0).length];
    rows.forEach(row -> addScaled(mean, 1.0 / rows.size(), row));
    return mean;
  }

  private static void addScaled(double[] sum, double factor, double[] addend) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * addend[i];
    }
  }
}
