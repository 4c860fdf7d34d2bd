package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Building;
import io.flexpool.time.Slots;
import java.time.LocalTime;

/**
 * How much of the recent past a room spent beyond each of its limits, as shares of the time. Where
 * its usual course lies beyond them, only a room that is clearly further out counts.
 */
record ComfortViolations(double coldShare, double warmShare) {

  /** A home that left its band is forgiven over some weeks. */
  private static final double HALF_LIFE_DAYS = 14;

  /** A room that is too warm longer than this after steering or heating owes that to the sun. */
  private static final int STEERED_SLOTS = 16 * Slots.PER_HOUR;

  private static final int HEATED_SLOTS = 2 * Slots.PER_HOUR;

  /** Less than this share of the highest power is no heating. */
  private static final double HEATING_SHARE = 0.1;

  /** What the home does when it is left alone counts less. */
  private static final double OWN_WEIGHT = 0.25;

  /** {@code ownC} is the room's course without steering, known to within {@code errorK}. */
  static ComfortViolations of(
      TrainingData data, Building building, double[] ownC, double errorK, double highestKw) {
    double[] weights = data.recency(HALF_LIFE_DAYS);
    int[] sinceSteered = data.sinceSteered();
    int sinceHeated = 0;
    double cold = 0;
    double warm = 0;
    double total = 0;
    for (int t = 0; t < data.size; t++) {
      sinceHeated = data.heatingKw[t] > HEATING_SHARE * highestKw ? 0 : sinceHeated + 1;
      double roomC = data.indoorC[t];
      if (!Double.isNaN(roomC + ownC[t])) {
        LocalTime time = data.features.timeOfDay(t);
        boolean ours = sinceSteered[t] < STEERED_SLOTS || sinceHeated < HEATED_SLOTS;
        double weight = weights[t] * (sinceSteered[t] < STEERED_SLOTS ? 1 : OWN_WEIGHT);

        cold += roomC < Math.min(building.minC(time, ownC[t]), ownC[t] - errorK) ? weight : 0;
        warm +=
            ours && roomC > Math.max(building.maxC(time, ownC[t]), ownC[t] + errorK) ? weight : 0;
        total += weights[t];
      }
    }
    return new ComfortViolations(cold / total, warm / total);
  }

  /** On the side that steering in this direction leads to. */
  double share(int direction) {
    return direction < 0 ? coldShare : warmShare;
  }
}
