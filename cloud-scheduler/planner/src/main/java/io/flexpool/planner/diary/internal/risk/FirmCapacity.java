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
  /**
   * A steered home and the same home left alone each vary, so their difference has one to two times
   * the variance that an offer states. This is the middle, and about what simulated field homes
   * show.
   */
  private static final double PER_STATED_VARIANCE = 1.5;

  private FirmCapacity() {}

  /** {@code servedKw} is the part of the bookings that was wanted. */
  public static SlotValues firmKw(
      List<Offer> offers, DaySchedule schedule, SlotValues servedKw, Policy policy) {
    int slots = servedKw.size();
    double[] errorKw = errorsKw(offers, schedule, slots, policy.record());
    SlotValues plannedKw = schedule.offsetsKw(asset -> true);
    double z = Gaussian.quantile(policy.confidence());
    // What the homes gave beyond their plans was mostly feedback, which comes only when the load is
    // high.
    double share = Math.min(policy.record().deliveredShare(), 1);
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
                  : (ownKw > 0 ? expectedKw : Math.min(expectedKw, 0)) - z * errorKw[t];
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
      // Once a home is steered, its compressor and its tank stay out of step with what they would
      // have done.
      boolean outOfStep = false;
      for (int t = 0; t < slots; t++) {
        plannedKw[t] += course.offsetsKw().get(t);
        if (course.direction(t) != 0) {
          outOfStep = true;
          kwPerK[t] += Uncertainty.kwPerK(offer, t);
        }
        variance[t] +=
            outOfStep ? PER_STATED_VARIANCE * Math.pow(Uncertainty.errorKw(offer, t), 2) : 0;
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
