package io.flexpool.planner.diary.internal.risk;

import io.flexpool.flexibility.Gaussian;
import io.flexpool.message.Offer;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the part of a plan that will be delivered with a stated confidence. Delivery counts against
 * what the homes would really have drawn, so every error of their baselines is an error of it.
 */
public final class FirmCapacity {
  /** Steering puts a compressor out of step with what it would have done, for this long after. */
  private static final int UNSETTLED_SLOTS = 8 * Slots.PER_HOUR;

  /** Of such a home's error, this share of the variance shows in the delivery. */
  private static final double UNSETTLED_SHARE = 0.3;

  /**
   * Against what the homes would really have drawn, a delivery errs by so many of the errors that
   * their offers state. Steering and feedback move compressors and hot-water runs, which no
   * baseline shows.
   */
  private static final double PER_STATED_ERROR = 1.15;

  private FirmCapacity() {}

  /** {@code servedKw} is the part of the bookings that was wanted. */
  public static SlotValues firmKw(
      List<Offer> offers, DaySchedule schedule, SlotValues servedKw, Policy policy) {
    int slots = servedKw.size();
    double[] errorKw = errorsKw(offers, schedule, slots, policy.record());
    SlotValues plannedKw = schedule.offsetsKw(asset -> true);
    double z = Gaussian.quantile(policy.confidence());
    double share = policy.record().deliveredShare();
    double[] firmKw = new double[slots];
    for (int first = 0; first < slots; first += Slots.PER_HOUR) {
      int end = Math.min(first + Slots.PER_HOUR, slots);
      for (int direction = -1; direction <= 1; direction += 2) {
        double served = 0;
        double sure = 0;
        for (int t = first; t < end; t++) {
          double ownKw = Math.max(direction * servedKw.get(t), 0);
          double expectedKw = share * direction * plannedKw.get(t);
          served += ownKw;
          // An hour is judged whole, so a side effect within it counts against it.
          sure +=
              direction * servedKw.get(t) < 0
                  ? 0
                  : (ownKw > 0 ? expectedKw : Math.min(expectedKw, 0))
                      - z * PER_STATED_ERROR * errorKw[t];
        }
        for (int t = first; t < end && served > 0; t++) {
          if (direction * servedKw.get(t) > 0) {
            firmKw[t] = servedKw.get(t) * Math.max(0, Math.min(sure / served, 1));
          }
        }
      }
    }
    return SlotValues.of(firmKw);
  }

  private static double[] errorsKw(
      List<Offer> offers, DaySchedule schedule, int slots, TrackRecord record) {
    double[] variance = new double[slots];
    double[] kwPerK = new double[slots];
    double[] plannedKw = new double[slots];
    for (Offer offer : offers) {
      Course course = schedule.courseOf(offer.asset());
      int lastSteered = -UNSETTLED_SLOTS;
      for (int t = 0; t < slots; t++) {
        double squared = Math.pow(Uncertainty.errorKw(offer, t), 2);
        plannedKw[t] += course.offsetsKw().get(t);
        if (course.direction(t) != 0) {
          lastSteered = t;
          variance[t] += squared;
          kwPerK[t] += Uncertainty.kwPerK(offer, t);
        } else if (t - lastSteered < UNSETTLED_SLOTS) {
          variance[t] += UNSETTLED_SHARE * squared;
        }
      }
    }
    double[] errorKw = new double[slots];
    Arrays.setAll(
        errorKw,
        t ->
            Math.sqrt(
                variance[t]
                    + Math.pow(record.sharedErrorK() * kwPerK[t], 2)
                    + Math.pow(record.deliveryError() * plannedKw[t], 2)));
    return errorKw;
  }
}
