package io.flexpool.simulator.world;

import java.util.Random;
import java.util.stream.DoubleStream;

/** Seeded random curves. */
public final class Noise {
  private Noise() {}

  /** Eases between standard normal draws that lie {@code period} slots apart. */
  public static double[] smooth(Random random, int slots, int period) {
    double[] knots =
        DoubleStream.generate(random::nextGaussian).limit(slots / period + 2L).toArray();
    double[] curve = new double[slots];
    for (int t = 0; t < slots; t++) {
      double eased = (1 - Math.cos(Math.PI * (t % period) / period)) / 2;
      curve[t] = knots[t / period] + eased * (knots[t / period + 1] - knots[t / period]);
    }
    return curve;
  }
}
