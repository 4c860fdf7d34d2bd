package io.flexpool.service.balance;

import io.flexpool.planner.diary.Metering;
import io.flexpool.series.SlotValues;
import io.flexpool.tariff.HomePrices;
import io.flexpool.tariff.HomeTariff;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What steering has done to the households' bills on one day: baseline less meter, at a price.
 *
 * @param marketPerKwh the day's prices, if it has any
 * @param tariffs gives an asset's own, if it has one
 * @param dayAheadPerMwh those that a day-ahead tariff follows
 */
public record HouseholdSavings(
    LocalDay day,
    Metering metering,
    Map<String, SlotValues> baselinesKw,
    Optional<SlotValues> marketPerKwh,
    Function<String, Optional<HomeTariff>> tariffs,
    Optional<SlotValues> dayAheadPerMwh) {
  /** A home that was steered on the day before catches up during so many slots of this one. */
  private static final int CATCHING_UP_SLOTS = 6 * Slots.PER_HOUR;

  /**
   * By asset. Its slots count from its first steering to the day's end, and on into the next
   * morning, so that the rebound is paid for.
   *
   * @param firstSlots by asset, the first slot in which it was steered
   */
  public Map<String, HouseholdBalance> balances(
      Map<String, Integer> firstSlots, Set<String> steeredTheDayBefore) {
    Map<HomeTariff, Optional<SlotValues>> prices = new HashMap<>();
    return Stream.concat(
            firstSlots.keySet().stream(),
            steeredTheDayBefore.stream().filter(baselinesKw::containsKey))
        .distinct()
        .collect(
            Collectors.toMap(
                asset -> asset,
                asset -> {
                  int first = firstSlots.getOrDefault(asset, day.slots());
                  int caughtUp = steeredTheDayBefore.contains(asset) ? CATCHING_UP_SLOTS : 0;
                  Function<SlotValues, BigDecimal> saving =
                      perKwh -> saving(asset, t -> t < caughtUp || t >= first, perKwh);
                  Optional<SlotValues> own =
                      tariffs
                          .apply(asset)
                          .map(
                              tariff ->
                                  prices.computeIfAbsent(
                                      tariff,
                                      unused ->
                                          tariff.on(day, dayAheadPerMwh).map(HomePrices::perKwh)))
                          .orElse(marketPerKwh);
                  return new HouseholdBalance(
                      0,
                      0,
                      0,
                      own.map(saving).orElse(null),
                      marketPerKwh.map(saving).orElse(null),
                      null,
                      0,
                      0,
                      0);
                }));
  }

  private BigDecimal saving(String asset, IntPredicate counts, SlotValues perKwh) {
    SlotValues baselineKw = baselinesKw.getOrDefault(asset, SlotValues.of());
    double saving =
        IntStream.range(0, day.slots())
            .filter(counts)
            .mapToDouble(
                t ->
                    (baselineKw.getOrMissing(t) - metering.kw(asset, t))
                        * Slots.HOURS
                        * perKwh.get(t))
            .filter(each -> !Double.isNaN(each))
            .sum();
    return Amounts.money(Math.round(100 * saving));
  }
}
