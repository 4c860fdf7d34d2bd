package io.flexpool.planner.diary.internal.risk;

import io.flexpool.message.Offer;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.diary.Band;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.util.List;

/**
 * What a pool is expected to draw, and how sure that is.
 *
 * @param poolBaselineKw of all its buildings, offering or not
 * @param strayKw how much more than that and its planned offsets; it runs past the day's end
 * @param gain how much of a planned offset is expected to show, likewise
 * @param errorKw the usual error of its power
 */
public record LoadForecast(
    SlotValues poolBaselineKw,
    SlotValues strayKw,
    SlotValues gain,
    double errorKw,
    int firstOpenSlot) {
  /**
   * Adds up what the offers say.
   *
   * @param fixedKw the offsets of the assets that are not being planned
   * @param errorShare how much more than their baselines the assets are expected to draw
   */
  public static LoadForecast of(
      LocalDay day,
      List<Offer> offers,
      SlotValues poolBaselineKw,
      SlotValues fixedKw,
      SlotValues errorShare,
      int firstOpenSlot,
      TrackRecord record) {
    int slots = day.slots();
    SlotValues gain = errorShare.map(share -> 1 + share);
    SlotValues offeredKw = Band.baselineKw(offers, slots);
    SlotValues biasKw = record.biasKw(day, offers.size());
    return new LoadForecast(
        poolBaselineKw,
        SlotValues.generate(
            gain.size(),
            t ->
                biasKw.get(t % slots)
                    + errorShare.get(t) * offeredKw.get(t % slots)
                    + (t < slots ? gain.get(t) * fixedKw.get(t) : 0)),
        gain,
        Uncertainty.poolErrorKw(offers, slots, record.sharedErrorK()),
        firstOpenSlot);
  }

  /** For baselines that are taken at their word. */
  public static LoadForecast certain(SlotValues poolBaselineKw) {
    int horizon = poolBaselineKw.size() + Course.AFTER_SLOTS;
    return new LoadForecast(
        poolBaselineKw, SlotValues.constant(horizon, 0), SlotValues.constant(horizon, 1), 0, 0);
  }
}
