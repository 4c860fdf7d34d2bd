package io.flexpool.agent.internal.offering;

import io.flexpool.agent.offering.Leeway;
import io.flexpool.flexibility.Envelope;
import io.flexpool.series.SlotValues;

/**
 * The largest constant offsets that keep the state in [0, 1] and the power within its limits.
 *
 * @param aUp a+, in state per kW and slot
 * @param aDown a-
 * @param holdingKw the power that holds one unit of state; 0 for the paper's store without a leak
 */
record EnvelopeFormula(double aUp, double aDown, double holdingKw) {
  /** What {@code slots} of an offset add up to, when a share {@code leak} is lost in each. */
  static double effectiveSlots(double leak, int slots) {
    return leak > 0 && leak < 1 ? (1 - Math.pow(1 - leak, slots)) / leak : slots;
  }

  /**
   * The envelope for the first {@code starts} slots. A start whose run reaches a missing slot
   * offers nothing.
   */
  Envelope envelope(Leeway leeway, int starts, int durationSlots) {
    SlotValues downPerKw =
        SlotValues.generate(durationSlots + 1, l -> aDown * effectiveSlots(aDown * holdingKw, l));
    SlotValues upPerKw =
        SlotValues.generate(durationSlots + 1, l -> aUp * effectiveSlots(aUp * holdingKw, l));
    Reach lowering = Reach.of(leeway, -1);
    Reach raising = Reach.of(leeway, 1);
    double[] downKw = new double[starts];
    double[] upKw = new double[starts];
    for (int t = 0; t < starts; t++) {
      double down = Double.POSITIVE_INFINITY;
      double up = Double.POSITIVE_INFINITY;
      for (int l = 1; l <= durationSlots; l++) {
        down =
            Math.min(
                down,
                Math.min(
                    lowering.state().getOrMissing(t + l) / downPerKw.get(l),
                    lowering.powerKw().getOrMissing(t + l - 1)));
        up =
            Math.min(
                up,
                Math.min(
                    raising.state().getOrMissing(t + l) / upPerKw.get(l),
                    raising.powerKw().getOrMissing(t + l - 1)));
      }
      // A building that starts at a limit has nothing to give in that direction.
      downKw[t] = lowering.state().getOrMissing(t) > 0 ? -wholeWatts(down) : 0;
      upKw[t] = raising.state().getOrMissing(t) > 0 ? wholeWatts(up) : 0;
    }
    return new Envelope(durationSlots, SlotValues.of(downKw), SlotValues.of(upKw));
  }

  /** Rounds towards zero, to keep messages short without promising more. */
  static double wholeWatts(double kw) {
    return kw > 0 ? Math.floor(kw * 1000 + 1e-9) / 1000 : 0;
  }
}
