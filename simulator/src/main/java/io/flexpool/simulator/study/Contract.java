package io.flexpool.simulator.study;

import io.flexpool.flexibility.Request;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.SlotValues;
import io.flexpool.tariff.HomeTariff;
import io.flexpool.time.LocalDay;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What a study's pool pays for its power, and what it may draw.
 *
 * @param prices for all of the study's slots
 * @param peakChargePerKw for the highest slot of the whole load, in each billing period
 * @param tariffs those of the households, which are dealt out in turn; empty if they pay what the
 *     pool does
 */
record Contract(
    Optional<DayAheadPrices> prices,
    String currency,
    double feePerKwh,
    double peakChargePerKw,
    Optional<DailyLimit> limit,
    List<HomeTariff> tariffs) {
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
    return new Request.Cost(
        perMwh(day).orElseThrow(),
        currency,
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

  /** What the pool pays in each of the study's slots, the fee included. */
  Optional<SlotValues> perKwh() {
    return prices.map(known -> known.perMwh().values().map(perMwh -> perMwh / 1000 + feePerKwh));
  }

  /** Whether energy costs more at some times than at others. */
  boolean pricesVary() {
    return perKwh().filter(known -> known.stream().distinct().limit(2).count() > 1).isPresent();
  }

  /** That of the home with this place in the pool, if it has one of its own. */
  Optional<HomeTariff> tariff(int home) {
    return tariffs.isEmpty() ? Optional.empty() : Optional.of(tariffs.get(home % tariffs.size()));
  }

  Optional<SlotValues> perMwh(LocalDay day) {
    return prices.map(known -> known.perMwh().window(day).values());
  }
}
