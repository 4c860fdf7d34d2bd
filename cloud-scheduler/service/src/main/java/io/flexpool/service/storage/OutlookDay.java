package io.flexpool.service.storage;

import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.LoadOutlook;
import io.flexpool.planner.load.Peaks;
import io.flexpool.planner.load.PoolPart;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/**
 * What has been worked out for a day of a load, by slot.
 *
 * @param part the pool's part in it, as far as its reports are in
 * @param homesKw what its homes are expected to draw unsteered
 * @param bookedKw the offsets that the plan has for them
 * @param version that of the load when it was forecast
 */
public record OutlookDay(
    LocalDay day,
    PoolPart part,
    SlotValues homesKw,
    SlotValues bookedKw,
    Optional<GridForecast> forecast,
    Peaks peaks,
    long version) {
  public static OutlookDay unknown(LocalDay day) {
    SlotValues nothing = SlotValues.constant(day.slots(), 0);
    return new OutlookDay(
        day, PoolPart.unknown(day.slots()), nothing, nothing, Optional.empty(), Peaks.UNKNOWN, 0);
  }

  public OutlookDay with(PoolPart next) {
    return new OutlookDay(day, next, homesKw, bookedKw, forecast, peaks, version);
  }

  public OutlookDay withPlan(SlotValues nextHomesKw, SlotValues nextBookedKw) {
    return new OutlookDay(day, part, nextHomesKw, nextBookedKw, forecast, peaks, version);
  }

  /** The slots that are over keep what was last said of them. */
  public OutlookDay withForecast(
      GridForecast next, Peaks nextPeaks, long nextVersion, Instant now) {
    GridForecast old = forecast.orElse(next);
    BinaryOperator<SlotValues> spliced =
        (past, fresh) ->
            SlotValues.generate(
                day.slots(), t -> (day.slotStart(t + 1).isAfter(now) ? fresh : past).get(t));
    return new OutlookDay(
        day,
        part,
        homesKw,
        bookedKw,
        Optional.of(
            new GridForecast(
                spliced.apply(old.kw(), next.kw()), spliced.apply(old.errorKw(), next.errorKw()))),
        nextPeaks,
        nextVersion);
  }

  public Optional<LoadOutlook> outlook(boolean current) {
    return forecast.map(known -> new LoadOutlook(known, homesKw, peaks, current));
  }

  /** Without a forecast, the homes are all that is known of it. */
  public SlotValues unsteeredKw() {
    return forecast.map(GridForecast::kw).orElse(homesKw);
  }

  /** The highest that it is expected to reach from a slot on, with the plan. */
  public double plannedPeakKw(int firstSlot) {
    SlotValues unsteeredKw = unsteeredKw();
    return IntStream.range(firstSlot, day.slots())
        .mapToDouble(t -> unsteeredKw.get(t) + bookedKw.get(t))
        .max()
        .orElseThrow();
  }
}
