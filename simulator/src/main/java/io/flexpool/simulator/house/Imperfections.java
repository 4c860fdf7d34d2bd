package io.flexpool.simulator.house;

import java.time.Instant;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * What makes a house less tidy than the paper's. A twin with the same seed has the same occupants.
 */
public final class Imperfections {
  public static final Imperfections NONE = new Imperfections(0, 0);

  private static final double SENSOR_K = 0.05;
  private static final double TRACKING = 0.05;
  private static final double GAINS_KW = 0.3;

  private final long seed;
  private final double strength;
  private final Random sensor;
  private final double trackingFactor;

  private Imperfections(long seed, double strength) {
    this.seed = seed;
    this.strength = strength;
    this.sensor = new Random(seed);
    this.trackingFactor = 1 + strength * TRACKING * new SplittableRandom(seed).nextGaussian();
  }

  public static Imperfections realistic(long seed) {
    return new Imperfections(seed, 1);
  }

  double sensorErrorK() {
    return strength == 0 ? 0 : SENSOR_K * sensor.nextGaussian();
  }

  double trackingFactor() {
    return trackingFactor;
  }

  /** Cooking, guests and open windows: a new draw every two hours. */
  double extraGainKw(Instant now) {
    return strength == 0
        ? 0
        : GAINS_KW * new SplittableRandom(31 * seed + now.getEpochSecond() / 7200).nextGaussian();
  }
}
