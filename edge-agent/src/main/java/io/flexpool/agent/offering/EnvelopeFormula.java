package io.flexpool.agent.offering;

import io.flexpool.flexibility.Envelope;
import io.flexpool.series.SlotValues;

/**
 * The largest constant offsets that keep the state in [0, 1] and the power within its limits.
 *
 * @param aUp a+, in state per kW and slot
 * @param aDown a-
 */
record EnvelopeFormula(double aUp, double aDown, double maxPowerKw) {
  /**
   * The envelope for the first {@code starts} slots of the baseline. A start whose run reaches a
   * missing slot offers nothing.
   */
  Envelope envelope(SlotValues powerKw, SlotValues state, int starts, int durationSlots) {
    double[] downKw = new double[starts];
    double[] upKw = new double[starts];
    for (int t = 0; t < starts; t++) {
      double down = Double.POSITIVE_INFINITY;
      double up = Double.POSITIVE_INFINITY;
      for (int l = 1; l <= durationSlots; l++) {
        double f = state.getOrMissing(t + l);
        double baselineKw = powerKw.getOrMissing(t + l - 1);
        down = Math.min(down, Math.min(f / (aDown * l), baselineKw));
        up = Math.min(up, Math.min((1 - f) / (aUp * l), maxPowerKw - baselineKw));
      }
      // A building that starts at a limit has nothing to give in that direction.
      downKw[t] = state.get(t) > 0 ? -wholeWatts(down) : 0;
      upKw[t] = state.get(t) < 1 ? wholeWatts(up) : 0;
    }
    return new Envelope(durationSlots, SlotValues.of(downKw), SlotValues.of(upKw));
  }

  /** Rounds towards zero, to keep messages short without promising more. */
  static double wholeWatts(double kw) {
    return kw > 0 ? Math.floor(kw * 1000 + 1e-9) / 1000 : 0;
  }
}
