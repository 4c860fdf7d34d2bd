package io.flexpool.agent.internal.home;

import io.flexpool.agent.internal.learner.OfferedBaseline;
import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.message.Forecast;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.util.SplittableRandom;

/** Fixes a day's baseline from a home's forecast. */
final class DayBaseline {
  /** A home rests on one day in this many, if some hour of its day has not been seen since. */
  private static final int REST_EVERY_DAYS = 30;

  private DayBaseline() {}

  static OfferedBaseline of(String asset, LocalDay day, HomeForecast home) {
    int first = home.slotOf(day.start());
    PowerRange range = home.range;
    PowerBaseline power = home.model.power();

    // Each home has its own turn, so that a pool does not rest as one.
    boolean itsTurn =
        Math.floorMod(
                new SplittableRandom(asset.hashCode()).nextInt(REST_EVERY_DAYS)
                    + day.date().toEpochDay(),
                REST_EVERY_DAYS)
            == 0;
    return new OfferedBaseline(
        SlotValues.generate(
            day.slots() + Forecast.MARGIN_SLOTS,
            t -> home.isKnown(first + t) ? watts(range.baselineKw(first + t)) : Double.NaN),
        new BaselineDetail(
            SlotValues.generate(day.slots(), t -> watts(range.hotWaterKw[first + t])),
            SlotValues.generate(
                day.slots(),
                t ->
                    watts(
                        power.errorKw(home.features.hour(first + t), range.baselineKw(first + t)))),
            watts(power.kwPerK())),
        itsTurn && home.model.daysSinceQuiet() >= REST_EVERY_DAYS / 2);
  }

  private static double watts(double kw) {
    return Math.floor(1000 * kw) / 1000;
  }
}
