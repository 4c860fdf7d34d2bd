package io.flexpool.planner.course;

import io.flexpool.series.SlotValues;
import java.util.Arrays;

/**
 * What a pool lacks of a need that is taken at its word: in the worst slot, or summed over slots.
 * It is smooth too, but learns each slot's price, so that it ends where the exact lack is least.
 */
public final class CertainLack implements Objective {
  private static final double LEARNING = 0.4;
  private static final double MAX_BIAS = 8;

  /** Against the homes' own costs: of a kW in the worst slot, and of a kW in any. */
  private static final double PEAK_PRICE = 10;

  private static final double SHORTFALL_PRICE = 0.1;

  private final int direction;
  private final double[] needKw;
  private final boolean worstSlot;
  private final double[] bias;
  private final double[] exponents;
  private final double[] weights;
  private double smoothKw = 1;

  /** {@code needKw} is minus infinity for a slot that is not to count. */
  public CertainLack(int direction, SlotValues needKw, boolean worstSlot) {
    this.direction = direction;
    this.needKw = needKw.toArray();
    this.worstSlot = worstSlot;
    this.bias = new double[needKw.size()];
    this.exponents = new double[needKw.size()];
    this.weights = new double[needKw.size()];
  }

  @Override
  public double moveTo(double[] offsetsKw) {
    double top = Double.NEGATIVE_INFINITY;
    for (int t = 0; t < needKw.length; t++) {
      exponents[t] = (needKw[t] - direction * offsetsKw[t]) / smoothKw + bias[t];
      top = Math.max(top, exponents[t]);
    }
    double sum = 0;
    for (int t = 0; t < needKw.length; t++) {
      double x = worstSlot ? exponents[t] - top : exponents[t];
      double rise = x < -30 ? 1e-13 : Math.exp(Math.min(x, 30));
      weights[t] = needKw[t] == Double.NEGATIVE_INFINITY ? 0 : worstSlot ? rise : rise / (1 + rise);
      sum += worstSlot ? weights[t] : x > 30 ? x : x < -30 ? 0 : Math.log1p(rise);
    }
    if (!worstSlot) {
      return SHORTFALL_PRICE * smoothKw * sum;
    }
    for (int t = 0; t < needKw.length; t++) {
      weights[t] /= sum;
    }
    return PEAK_PRICE * smoothKw * (top + Math.log(sum));
  }

  @Override
  public double change(int slot, double kw) {
    double rise = weights[slot] * (Math.exp(Math.min(-direction * kw / smoothKw, 50)) - 1);
    return smoothKw * (worstSlot ? PEAK_PRICE * rise : SHORTFALL_PRICE * Math.log1p(rise));
  }

  @Override
  public void warmTo(double kw) {
    smoothKw = kw;
  }

  /** How much each slot counts where it stands: from 0 to 1 or, for the worst slot, 1 in all. */
  public SlotValues weights() {
    return SlotValues.of(weights);
  }

  /** Remembers a part of the prices where it stands. */
  public void learn() {
    Arrays.setAll(bias, t -> bias[t] + LEARNING * (Math.max(exponents[t], -1e6) - bias[t]));
    double top = worstSlot ? Arrays.stream(bias).max().orElse(0) : 0;
    Arrays.setAll(bias, t -> Math.max(-MAX_BIAS, Math.min(bias[t] - top, MAX_BIAS)));
  }
}
