package io.flexpool.simulator.study;

import io.flexpool.series.SlotValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a pool did in each slot of a study. */
final class Trace {
  /** At the meters, hot water included. */
  final double[] powerKw;

  final double[] hotWaterKw;

  /** The part of the requests that was planned at the gate, and what was promised of that. */
  final double[] plannedKw;

  final double[] committedKw;

  /** What the activations gave against their offered baselines. */
  final double[] deliveredKw;

  /** The pool's effect as its control group shows it; NaN without one. */
  final double[] estimateKw;

  /** The most that it was allowed to draw; NaN without a limit. */
  final double[] limitKw;

  /** The whole load of each station. */
  final List<SlotValues> stationsKw = new ArrayList<>();

  Trace(int slots) {
    limitKw = SlotValues.constant(slots, Double.NaN).toArray();
    powerKw = new double[slots];
    hotWaterKw = new double[slots];
    plannedKw = new double[slots];
    committedKw = new double[slots];
    deliveredKw = new double[slots];
    estimateKw = new double[slots];
    Arrays.fill(estimateKw, Double.NaN);
  }

  static void put(double[] series, int first, SlotValues values) {
    System.arraycopy(values.toArray(), 0, series, first, values.size());
  }
}
