package io.flexpool.planner.load;

import io.flexpool.time.Slots;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A step in a load that lasts, as when a neighbour's load is switched onto its station or off it.
 *
 * @param slot the first at the new level
 */
record Switchover(int slot, double kw) {
  /** It must show within so many slots, and so be no change of the weather. */
  private static final int SUDDEN_SLOTS = 3 * Slots.PER_HOUR;

  private static final double LEAST_ERRORS = 4;

  /** The largest that a regression has left unexplained. */
  static Optional<Switchover> in(LoadRegression fit) {
    double[] residualKw = fit.residualKw;
    int[] known =
        IntStream.range(0, residualKw.length).filter(t -> !Double.isNaN(residualKw[t])).toArray();
    // Without its gaps, since a meter may be down just while the grid is switched.
    double[] kw = IntStream.of(known).mapToDouble(t -> residualKw[t]).toArray();
    double[] sums = new double[kw.length + 1];
    for (int i = 0; i < kw.length; i++) {
      sums[i + 1] = sums[i] + kw[i];
    }

    Optional<Switchover> largest = Optional.empty();
    double leastKw = Math.max(LEAST_ERRORS * fit.errorKw, 1e-6);
    double largestKw = leastKw;
    for (int i = LoadFeatures.QUARTERS; i + SUDDEN_SLOTS <= kw.length; i++) {
      double suddenKw =
          (sums[i + SUDDEN_SLOTS] - 2 * sums[i] + sums[i - SUDDEN_SLOTS]) / SUDDEN_SLOTS;
      if (Math.abs(suddenKw) > largestKw) {
        double lastingKw =
            LoadRegression.median(kw, i, i + LoadFeatures.QUARTERS)
                - LoadRegression.median(kw, i - LoadFeatures.QUARTERS, i);
        if (Math.signum(suddenKw) * lastingKw > leastKw) {
          largestKw = Math.abs(suddenKw);
          largest = Optional.of(new Switchover(known[i], lastingKw));
        }
      }
    }
    return largest;
  }

  /** Brings the load before it to the level after it. */
  void rebase(double[] loadKw) {
    for (int t = 0; t < slot; t++) {
      loadKw[t] += kw;
    }
  }
}
