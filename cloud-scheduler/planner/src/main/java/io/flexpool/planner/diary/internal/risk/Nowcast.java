package io.flexpool.planner.diary.internal.risk;

import io.flexpool.message.Offer;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.List;

/** What today's meters say about the baselines of the hours ahead. */
public final class Nowcast {
  public static final int WINDOW_SLOTS = 3 * Slots.PER_HOUR;

  /** An error that all homes share fades over this many slots. */
  private static final double LASTING_SLOTS = 6 * Slots.PER_HOUR;

  private Nowcast() {}

  /** By slot, how much more than their baselines the homes are expected to draw, as a share. */
  public static SlotValues errorShare(
      List<Offer> offers,
      DaySchedule schedule,
      Metering metering,
      int firstOpenSlot,
      TrackRecord record) {
    double errorKw = 0;
    double baselineKw = 0;
    double kwPerK = 0;
    double variance = 0;
    SlotValues biasKw = record.biasKw(schedule.day(), 1);
    for (Offer offer : offers) {
      Course course = schedule.courseOf(offer.asset());
      for (int t = Math.max(0, firstOpenSlot - WINDOW_SLOTS); t < firstOpenSlot; t++) {
        double meterKw = metering.kw(offer.asset(), t);
        if (!Double.isNaN(meterKw) && course.direction(t) == 0) {
          double ownKw = offer.flexibility().baselineKw().get(t);
          double offsetKw = course.offsetsKw().get(t);
          errorKw += meterKw - ownKw - offsetKw - biasKw.get(t);
          baselineKw += ownKw;
          kwPerK += Uncertainty.kwPerK(offer, t);
          variance +=
              Slots.PER_HOUR * (Math.pow(Uncertainty.errorKw(offer, t), 2) + offsetKw * offsetKw);
        }
      }
    }
    double shared = Math.pow(record.sharedErrorK() * kwPerK, 2);
    double share =
        baselineKw > 0 && shared > 0 ? errorKw / baselineKw * shared / (shared + variance) : 0;
    double bounded = Math.max(-0.6, Math.min(share, 1));
    return SlotValues.generate(
        schedule.day().slots() + Course.AFTER_SLOTS,
        t -> bounded * Math.exp(-Math.max(t - firstOpenSlot + 2, 0) / LASTING_SLOTS));
  }
}
