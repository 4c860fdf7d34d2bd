package io.flexpool.planner.diary;

import io.flexpool.message.Offer;
import io.flexpool.planner.course.ExpectedLack;
import io.flexpool.planner.course.ExpectedPeak;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.util.List;

/**
 * Turns a day's need, and the promise made for it, into the objective that courses are planned for.
 */
final class Aims {
  /** The peak of normal noise behaves like that of exponential noise of this share of its size. */
  private static final double TAIL = 0.35;

  /** Nobody states the error of the rest of the load. It is taken as this share of the need. */
  private static final double OTHER_ERROR = 0.03;

  /** A kW that lacks in one slot, against a kW of peak: of production, and of a promise. */
  private static final double LACK_PRICE = 0.05;

  private static final double PROMISE_PRICE = 0.02;

  private final Need need;
  private final int firstOpenSlot;
  private final int slots;
  private final SlotValues fixedKw;
  private final SlotValues errorShare;
  private final SlotValues gain;
  private final SlotValues baselineKw;
  private final SlotValues biasKw;
  private final double noiseKw;

  /**
   * @param fixedKw the offsets of the assets that are not being planned
   * @param errorShare how much more than their baselines the assets are expected to draw
   */
  Aims(
      LocalDay day,
      Need need,
      List<Offer> offers,
      SlotValues fixedKw,
      SlotValues errorShare,
      int firstOpenSlot,
      TrackRecord record) {
    this.need = need;
    this.firstOpenSlot = firstOpenSlot;
    this.slots = need.kw().size();
    this.fixedKw = fixedKw;
    this.errorShare = errorShare;
    this.gain = errorShare.map(share -> 1 + share);
    this.baselineKw = Band.baselineKw(offers, slots);
    this.biasKw = record.biasKw(day, offers.size());
    double errorKw =
        Math.hypot(
            Uncertainty.poolErrorKw(offers, slots, record.sharedErrorK()),
            OTHER_ERROR * need.kw().max());
    this.noiseKw = Math.max(TAIL * errorKw, 0.02);
  }

  /** How smooth the objective should be when a search begins. */
  double warmKw() {
    return 0.25 * Math.min(need.kw().max(), baselineKw.max());
  }

  Objective objective() {
    SlotValues needKw =
        SlotValues.generate(
            gain.size(),
            t -> {
              int like = t % slots;
              double givenKw =
                  biasKw.get(like)
                      + errorShare.get(t) * baselineKw.get(like)
                      + (t < slots ? gain.get(t) * fixedKw.get(t) : 0);
              return t < firstOpenSlot
                  ? Double.NEGATIVE_INFINITY
                  : need.kw().get(like) - need.direction() * givenKw;
            });
    return need.worstSlot()
        ? new ExpectedPeak(needKw, gain, noiseKw)
        : new ExpectedLack(need.direction(), needKw, gain, noiseKw, LACK_PRICE);
  }

  /** The same, while a firm commitment stands. It aims halfway back to what was planned. */
  Objective keeping(SlotValues firmKw, SlotValues plannedKw) {
    int direction = need.direction();
    SlotValues keptKw =
        SlotValues.generate(
            gain.size(),
            t ->
                t >= firstOpenSlot && direction * firmKw.getOrMissing(t) > 0
                    ? direction
                        * ((firmKw.get(t) + plannedKw.get(t)) / 2 - gain.get(t) * fixedKw.get(t))
                    : Double.NEGATIVE_INFINITY);
    return objective().plus(new ExpectedLack(direction, keptKw, gain, noiseKw / 2, PROMISE_PRICE));
  }
}
