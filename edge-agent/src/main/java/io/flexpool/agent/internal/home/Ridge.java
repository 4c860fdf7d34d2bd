package io.flexpool.agent.internal.home;

/** Weighted least squares with a prior on each coefficient. Rows are sparse. */
final class Ridge {
  private final int size;
  private final double[] gram;
  private final double[] right;
  private double squares;
  private double rows;

  Ridge(int size) {
    this.size = size;
    this.gram = new double[size * size];
    this.right = new double[size];
  }

  /** {@code columns} must rise. */
  void add(int[] columns, double[] values, double target, double weight) {
    for (int i = 0; i < columns.length; i++) {
      double weighted = weight * values[i];
      int row = columns[i] * size;
      for (int j = 0; j <= i; j++) {
        gram[row + columns[j]] += weighted * values[j];
      }
      right[columns[i]] += weighted * target;
    }
    squares += weight * target * target;
    rows += weight;
  }

  /** Of the rows that were added. */
  double weight() {
    return rows;
  }

  /**
   * Draws a coefficient towards {@code mean}, as would rows of this weight with a 1 in its column.
   */
  void prior(int column, double mean, double weight) {
    gram[column * size + column] += weight;
    right[column] += weight * mean;
    squares += weight * mean * mean;
  }

  double[] solve() {
    return solve(right);
  }

  /** The weighted sum of squared residuals at the solution, priors included. */
  double misfit(double[] solution) {
    double misfit = squares;
    for (int i = 0; i < size; i++) {
      misfit -= solution[i] * right[i];
    }
    return Math.max(misfit, 0);
  }

  /** A coefficient's variance, per unit of the variance of a row of weight 1. */
  double variance(int column) {
    double[] unit = new double[size];
    unit[column] = 1;
    return solve(unit)[column];
  }

  private double[] solve(double[] side) {
    double[] factor = cholesky();
    double[] solution = side.clone();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        solution[i] -= factor[i * size + j] * solution[j];
      }
      solution[i] /= factor[i * size + i];
    }
    for (int i = size - 1; i >= 0; i--) {
      solution[i] /= factor[i * size + i];
      for (int j = 0; j < i; j++) {
        solution[j] -= factor[i * size + j] * solution[i];
      }
    }
    return solution;
  }

  /**
   * Each row's leading zeros stay zeros, and are skipped. With the columns that rows seldom share
   * in front, that takes a tenth of the time of a dense library's.
   */
  private double[] cholesky() {
    double[] factor = gram.clone();
    int[] first = new int[size];
    for (int i = 0; i < size; i++) {
      int row = i * size;
      // Steady weather makes columns equal.
      factor[row + i] += 1e-9 * gram[row + i] + 1e-9;
      while (first[i] < i && factor[row + first[i]] == 0) {
        first[i]++;
      }
      for (int j = first[i]; j <= i; j++) {
        double sum = factor[row + j];
        for (int k = Math.max(first[i], first[j]); k < j; k++) {
          sum -= factor[row + k] * factor[j * size + k];
        }
        if (j == i && !(sum > 0)) {
          throw new IllegalStateException("the normal equations are not positive definite");
        }
        factor[row + j] = j < i ? sum / factor[j * size + j] : Math.sqrt(sum);
      }
    }
    return factor;
  }
}
