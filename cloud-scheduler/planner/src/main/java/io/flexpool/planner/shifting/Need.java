package io.flexpool.planner.shifting;

import io.flexpool.flexibility.Request;
import io.flexpool.input.Checks;
import io.flexpool.planner.course.Aim;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.series.SlotValues;
import java.util.Optional;

/**
 * What a pool should give in one direction. It is negative where there is room to go the other way,
 * so every slot has a say in where side effects fall.
 *
 * @param direction -1 to consume less, 1 to consume more
 * @param worstSlot whether only the slot that lacks most counts, as opposed to the sum
 */
public record Need(int direction, SlotValues kw, boolean worstSlot) {
  /** Empty for a cost or a request to follow, which have no one direction. */
  public static Optional<Need> of(Request request, SlotValues poolBaselineKw) {
    return RequestKind.of(request).need(poolBaselineKw);
  }

  /**
   * What keeps a commitment: all of it that serves this need, and no side effect that harms more.
   */
  public Need toKeep(SlotValues committedKw) {
    double worstKw =
        worstSlot
            ? Math.max(
                SlotValues.generate(kw.size(), t -> kw.get(t) - direction * committedKw.get(t))
                    .max(),
                0)
            : 0;
    return new Need(
        direction,
        SlotValues.generate(
            kw.size(),
            t -> {
              double givenKw = direction * committedKw.get(t);
              return kw.get(t) > 0 && givenKw > 0
                  ? givenKw
                  : Math.min(givenKw, kw.get(t) - worstKw);
            }),
        false);
  }

  /**
   * The same until past the day's end. Where it {@code recurs}, the night has the room of this
   * day's first hours; what they need is left to the next day's plan.
   */
  public Need pastMidnight(boolean recurs) {
    int slots = kw.size();
    return new Need(
        direction,
        SlotValues.generate(
            slots + Course.AFTER_SLOTS,
            t ->
                t < slots
                    ? kw.get(t)
                    : recurs ? Math.min(kw.get(t % slots), 0) : Double.NEGATIVE_INFINITY),
        worstSlot);
  }

  public Aim aim() {
    return Aim.ofLack(kw.map(unused -> direction), kw, worstSlot);
  }

  /** What is still lacking after these offsets: in the worst slot, or summed over slots. */
  public double lack(SlotValues offsetsKw) {
    double lack = 0;
    for (int t = 0; t < offsetsKw.size(); t++) {
      double lackKw = kw.get(t) - direction * offsetsKw.get(t);
      lack = worstSlot ? Math.max(lack, lackKw) : lack + Math.max(lackKw, 0);
    }
    return lack;
  }

  /** The request that has this need, in a pool whose baseline is 0. */
  public Request toRequest() {
    SlotValues finiteKw = kw.map(each -> Math.max(each, -Checks.MAX_POWER_KW));
    return direction > 0
        ? new Request.SelfConsumption(finiteKw)
        : worstSlot
            ? new Request.Peak(finiteKw, 0)
            : new Request.Limit(finiteKw.map(each -> -each));
  }
}
