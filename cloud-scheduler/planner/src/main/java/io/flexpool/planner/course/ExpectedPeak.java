package io.flexpool.planner.course;

import io.flexpool.series.SlotValues;

/**
 * The peak that a noisy load is expected to reach, or its target if that is higher. The logarithm
 * of a sum of exponentials is that expectation where the noise has exponential tails.
 */
public final class ExpectedPeak implements Objective {
  private final double[] excessKw;
  private final double[] gain;
  private final double noiseKw;
  private final double[] weights;
  private double smoothKw;

  /**
   * @param excessKw the load above the target, without offsets; minus infinity for a slot that is
   *     not to count
   * @param gain how much of an offset is expected to show in each slot
   */
  public ExpectedPeak(SlotValues excessKw, SlotValues gain, double noiseKw) {
    this.excessKw = excessKw.toArray();
    this.gain = gain.toArray();
    this.noiseKw = noiseKw;
    this.smoothKw = noiseKw;
    this.weights = new double[excessKw.size()];
  }

  @Override
  public double moveTo(double[] offsetsKw) {
    double topKw = 0;
    for (int t = 0; t < weights.length; t++) {
      weights[t] = excessKw[t] + gain[t] * offsetsKw[t];
      topKw = Math.max(topKw, weights[t]);
    }
    double sum = Math.exp(-topKw / smoothKw);
    for (int t = 0; t < weights.length; t++) {
      weights[t] = Math.exp((weights[t] - topKw) / smoothKw);
      sum += weights[t];
    }
    for (int t = 0; t < weights.length; t++) {
      weights[t] = Math.max(weights[t] / sum, excessKw[t] == Double.NEGATIVE_INFINITY ? 0 : 1e-12);
    }
    return topKw + smoothKw * Math.log(sum);
  }

  @Override
  public double change(int slot, double kw) {
    return smoothKw * weights[slot] * (Math.exp(Math.min(gain[slot] * kw / smoothKw, 30)) - 1);
  }

  @Override
  public void warmTo(double kw) {
    smoothKw = Math.max(noiseKw, kw);
  }
}
