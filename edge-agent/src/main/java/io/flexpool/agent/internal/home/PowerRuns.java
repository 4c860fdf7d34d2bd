package io.flexpool.agent.internal.home;

import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the short runs of high power that might have made hot water unbeknown to the gateway. */
final class PowerRuns {
  /** A tank is reheated, or disinfected, within this time. */
  private static final int MAX_RUN_SLOTS = 4 * Slots.PER_HOUR;

  /** A run rises by this share of the mean power, and its edges by this share of its peak. */
  private static final double MIN_PEAK_SHARE = 0.4;

  private static final double EDGE_SHARE = 0.25;

  /** Beyond this multiple of the compressor's most power, a heater is on. */
  private static final double HEATER_SHARE = 1.1;

  /** From one slot until before another, with the highest power above the heating's level. */
  record Run(int first, int end, double peakKw) {}

  /** By slot, the power above the level of the heating; 0 outside the runs. */
  final double[] excessKw;

  final List<Run> runs = new ArrayList<>();

  PowerRuns(TrainingData data, double maxPowerKw) {
    double[] levelKw = level(data.heatingKw);
    double[] aboveKw = new double[data.size];
    for (int t = 0; t < data.size; t++) {
      double kw = data.heatingKw[t];
      // A hot-water signal tells of the compressor, but may not of an immersion heater.
      boolean open = !data.signalsHotWater[t] || kw > HEATER_SHARE * maxPowerKw;
      double explainedKw =
          Math.max(levelKw[t], Math.min(levelKw[t] + data.offsetKw[t], maxPowerKw));
      aboveKw[t] = open && kw > explainedKw ? kw - explainedKw : 0;
    }
    excessKw = new double[data.size];
    double meanKw = Arrays.stream(data.heatingKw).filter(kw -> kw >= 0).average().orElse(0);
    int[] byPower =
        IntStream.range(0, data.size)
            .filter(t -> aboveKw[t] > MIN_PEAK_SHARE * meanKw)
            .boxed()
            .sorted(Comparator.comparingDouble(t -> -aboveKw[t]))
            .mapToInt(t -> t)
            .toArray();
    for (int peak : byPower) {
      if (excessKw[peak] == 0) {
        takeRun(aboveKw, peak);
      }
    }
  }

  private void takeRun(double[] aboveKw, int peak) {
    IntPredicate belongs =
        t ->
            t >= 0
                && t < aboveKw.length
                && excessKw[t] == 0
                && aboveKw[t] > EDGE_SHARE * aboveKw[peak];
    int first = peak;
    int end = peak + 1;
    while (belongs.test(first - 1)) {
      first--;
    }
    while (belongs.test(end)) {
      end++;
    }
    System.arraycopy(aboveKw, first, excessKw, first, end - first);
    runs.add(new Run(first, end, aboveKw[peak]));
  }

  /** The highest level that the power keeps for longer than a run, around each slot. */
  private static double[] level(double[] kw) {
    double[] levelKw = new double[kw.length];
    for (int first = 0; first + MAX_RUN_SLOTS < kw.length; first++) {
      double leastKw = Double.POSITIVE_INFINITY;
      for (int t = first; t <= first + MAX_RUN_SLOTS; t++) {
        leastKw = kw[t] < leastKw ? kw[t] : leastKw;
      }
      for (int t = first; t <= first + MAX_RUN_SLOTS; t++) {
        levelKw[t] = Math.max(levelKw[t], leastKw);
      }
    }
    return levelKw;
  }
}
