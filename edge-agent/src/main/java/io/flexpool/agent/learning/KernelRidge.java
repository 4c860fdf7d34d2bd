package io.flexpool.agent.learning;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * A fitted kernel regression with several outputs.
 *
 * <p>The kernel is Gaussian plus linear. The linear part carries the trend into weather that the
 * history has not seen, where the Gaussian part alone would fall back to the mean.
 */
final class KernelRidge {
  private static final double LENGTH_SCALE = 2;

  private final double[] inputMean;
  private final double[][] centres;
  private final double[] outputMean;
  private final double[][] weights;

  /** The centres count from {@code inputMean}. There is a row of weights for each output. */
  KernelRidge(double[] inputMean, double[][] centres, double[] outputMean, double[][] weights) {
    this.inputMean = inputMean;
    this.centres = centres;
    this.outputMean = outputMean;
    this.weights = weights;
  }

  static KernelRidge read(JsonObject json) {
    double[] inputMean =
        json.values("input_mean").requireSize("input_mean", WeatherFeatures.COUNT).toArray();
    double[][] centres = readRows(json, "centres", inputMean.length);
    return new KernelRidge(
        inputMean,
        centres,
        json.values("output_mean").toArray(),
        readRows(json, "weights", centres.length));
  }

  JsonBuilder write() {
    Function<double[], JsonBuilder> row =
        values -> new JsonBuilder().put("row", SlotValues.of(values));
    return new JsonBuilder()
        .put("input_mean", SlotValues.of(inputMean))
        .put("centres", List.of(centres), row)
        .put("output_mean", SlotValues.of(outputMean))
        .put("weights", List.of(weights), row);
  }

  double[] predict(double[] input) {
    double[] k = kernels(minus(input, inputMean), centres);
    double[] output = new double[outputMean.length];
    Arrays.setAll(output, out -> outputMean[out] + dot(k, weights[out]));
    return output;
  }

  static double[] kernels(double[] x, double[][] centres) {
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

  static double[] minus(double[] a, double[] b) {
    double[] difference = new double[a.length];
    Arrays.setAll(difference, i -> a[i] - b[i]);
    return difference;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static double[][] readRows(JsonObject json, String name, int length) {
    return json.list(name, row -> row.values("row").requireSize("row", length).toArray())
        .toArray(double[][]::new);
  }
}
