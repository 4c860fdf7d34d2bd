package io.flexpool.agent.home;

import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.message.Forecast;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.util.SplittableRandom;

/**
 * The baseline that all offers for a day count from.
 *
 * @param baselineKw runs past the day's end
 * @param resting whether the home is left alone on this day, so that it sees its own baseline again
 */
record Promise(SlotValues baselineKw, BaselineDetail detail, boolean resting) {
  /** A home rests on one day in this many, if some hour of its day has not been seen since. */
  private static final int REST_EVERY_DAYS = 30;

  static Promise of(String asset, LocalDay day, Prospect prospect) {
    int first = prospect.slotOf(day.start());
    PowerRange range = prospect.range;
    PowerBaseline power = prospect.model.power();

    // Each home has its own turn, so that a pool does not rest as one.
    boolean itsTurn =
        Math.floorMod(
                new SplittableRandom(asset.hashCode()).nextInt(REST_EVERY_DAYS)
                    + day.date().toEpochDay(),
                REST_EVERY_DAYS)
            == 0;
    return new Promise(
        SlotValues.generate(
            day.slots() + Forecast.MARGIN_SLOTS,
            t -> prospect.isKnown(first + t) ? watts(range.baselineKw(first + t)) : Double.NaN),
        new BaselineDetail(
            SlotValues.generate(day.slots(), t -> watts(range.hotWaterKw[first + t])),
            SlotValues.generate(
                day.slots(),
                t ->
                    watts(
                        power.errorKw(
                            prospect.conditions.hour(first + t), range.baselineKw(first + t)))),
            watts(power.kwPerK())),
        itsTurn && prospect.model.daysSinceQuiet() >= REST_EVERY_DAYS / 2);
  }

  private static double watts(double kw) {
    return Math.floor(1000 * kw) / 1000;
  }
}
