package io.flexpool.simulator.study;

import io.flexpool.flexibility.Request;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What a study's pool pays for its power, and what it may draw.
 *
 * @param prices for all of the study's slots
 */
record Contract(
    Optional<DayAheadPrices> prices,
    double feePerKwh,
    double peakChargePerKw,
    Optional<DailyLimit> limit) {
  /** Either {@code kw} or {@code share} is NaN. */
  record DailyLimit(int fromHour, int untilHour, double kw, double share) {
    SlotValues limitKw(LocalDay day, SlotValues expectedKw) {
      IntPredicate holds =
          t -> {
            int hour = day.slotStart(t).atZone(day.zone()).getHour();
            return hour >= fromHour && hour < untilHour;
          };
      double mostKw =
          Double.isNaN(kw)
              ? share
                  * IntStream.range(0, day.slots())
                      .filter(holds)
                      .mapToDouble(expectedKw::get)
                      .average()
                      .orElse(0)
              : kw;
      return SlotValues.generate(day.slots(), t -> holds.test(t) ? mostKw : Double.NaN);
    }
  }

  Request.Cost cost(LocalDay day) {
    DayAheadPrices known = prices.orElseThrow();
    return new Request.Cost(
        known.perMwh().window(day).values(),
        known.currency(),
        feePerKwh,
        peakChargePerKw,
        0,
        SlotValues.constant(day.slots(), 0));
  }

  /** NaN where there is none. */
  SlotValues limitKw(LocalDay day, SlotValues expectedKw) {
    return limit
        .map(daily -> daily.limitKw(day, expectedKw))
        .orElseGet(() -> SlotValues.constant(day.slots(), Double.NaN));
  }

  /** What a day of this power costs, if earlier days have paid for a peak of {@code paidKw}. */
  double bill(LocalDay day, SlotValues powerKw, double paidKw) {
    Request.Cost cost = cost(day);
    return IntStream.range(0, day.slots())
            .mapToDouble(t -> cost.perKwh(t) * powerKw.get(t) * Slots.HOURS)
            .sum()
        + peakChargePerKw * Math.max(powerKw.max() - paidKw, 0);
  }
}
