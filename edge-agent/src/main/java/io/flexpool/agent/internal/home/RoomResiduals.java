package io.flexpool.agent.internal.home;

import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.time.Slots;

/**
 * What a room's model leaves unexplained of each hour, and what that says of some part of the
 * power.
 */
final class RoomResiduals {
  /** A slot's heat is followed this long. After that, the room has as good as stopped answering. */
  private static final int FOLLOWED_SLOTS = 6 * Slots.PER_HOUR;

  /**
   * How much some power did to the room beyond what the model has it do, as a multiple of what that
   * much heating would.
   *
   * @param precision one over the variance of {@code excess}; 0 if the room does not tell
   */
  record Evidence(double excess, double precision) {
    static final Evidence NONE = new Evidence(0, 0);

    Evidence plus(Evidence other) {
      double both = precision + other.precision;
      return both > 0
          ? new Evidence((precision * excess + other.precision * other.excess) / both, both)
          : NONE;
    }

    double error() {
      return 1 / Math.sqrt(precision);
    }
  }

  private final double[] residualsK;
  private final double varianceK2;

  /** By how much the room has risen so many slots after the start of a slot with one more kW. */
  private final double[] riseK = new double[FOLLOWED_SLOTS + 1];

  /** {@code residualsK} is by hour from the first slot, and NaN where the model has no say. */
  RoomResiduals(Response.Room room, double[] residualsK, double varianceK2) {
    this.residualsK = residualsK;
    this.varianceK2 = varianceK2;
    Deviation pulse = new Deviation(room, new Dynamics(0, 0, 0, 1, 0));
    for (int slot = 1; slot < riseK.length; slot++) {
      pulse.add(slot == 1 ? 1 : 0);
      riseK[slot] = pulse.roomK();
    }
  }

  /** For the part of {@code kw} from one slot until before another. */
  Evidence of(double[] kw, int first, int end) {
    double squares = 0;
    double products = 0;
    int endHour = Math.min((end + FOLLOWED_SLOTS) / Slots.PER_HOUR, residualsK.length);
    for (int hour = first / Slots.PER_HOUR; hour < endHour; hour++) {
      if (!Double.isNaN(residualsK[hour])) {
        double changeK = changeK(kw, first, end, hour * Slots.PER_HOUR);
        squares += changeK * changeK;
        products += changeK * residualsK[hour];
      }
    }
    return squares > 0 ? new Evidence(products / squares, squares / varianceK2) : Evidence.NONE;
  }

  /**
   * For all of {@code kw}, with the error that the scatter of its own hours gives, whatever
   * disturbs the others.
   */
  Evidence of(double[] kw) {
    double excess = of(kw, 0, kw.length).excess;
    double squares = 0;
    double scatter = 0;
    double largest = 0;
    for (int hour = 0; hour < residualsK.length; hour++) {
      if (!Double.isNaN(residualsK[hour])) {
        double changeK = changeK(kw, 0, kw.length, hour * Slots.PER_HOUR);
        squares += changeK * changeK;
        scatter += Math.pow(changeK * (residualsK[hour] - excess * changeK), 2);
        largest = Math.max(largest, changeK * changeK);
      }
    }
    // A few hours may fit by chance, so the usual variance counts as one more.
    return squares > 0
        ? new Evidence(excess, squares * squares / (scatter + largest * varianceK2))
        : Evidence.NONE;
  }

  private double changeK(double[] kw, int first, int end, int hourStart) {
    int hourEnd = hourStart + Slots.PER_HOUR;
    double changeK = 0;
    for (int t = Math.max(first, hourEnd - FOLLOWED_SLOTS); t < Math.min(end, hourEnd); t++) {
      changeK += kw[t] * (riseK[hourEnd - t] - riseK[Math.max(hourStart - t, 0)]);
    }
    return changeK;
  }
}
