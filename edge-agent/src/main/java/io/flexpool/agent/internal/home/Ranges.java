package io.flexpool.agent.internal.home;

/** Keeps a fitted value within what a stored response may hold. No building comes near these. */
final class Ranges {
  private static final double MIN_K_PER_KWH = 1e-6;
  private static final double MAX_K_PER_KWH = 1e4;
  private static final double MAX_NOISE_K = 1e3;
  private static final double MAX_RECENT_WEIGHT = 20;

  private Ranges() {}

  static double clamp(double value, double min, double max) {
    return Math.max(min, Math.min(value, max));
  }

  /** The room's gain, by which others are divided. */
  static double gain(double kPerKwh) {
    return clamp(kPerKwh, MIN_K_PER_KWH, MAX_K_PER_KWH);
  }

  static double gainOrZero(double kPerKwh) {
    return clamp(kPerKwh, 0, MAX_K_PER_KWH);
  }

  static double noiseK(double noiseK) {
    return Math.min(noiseK, MAX_NOISE_K);
  }

  static double recentWeight(double weight) {
    return clamp(weight, 0, MAX_RECENT_WEIGHT);
  }
}
