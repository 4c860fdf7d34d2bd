package io.flexpool.simulator.study;

import io.flexpool.series.SlotValues;
import io.flexpool.tariff.HomeTariff;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What each household pays for its heat pump, at its own tariff or else at the pool's prices. */
final class HomeBills {
  private final Demand demand;
  private final List<HomeResult> homes;
  private final Map<Optional<HomeTariff>, Optional<SlotValues>> perKwh = new HashMap<>();

  HomeBills(Demand demand, List<HomeResult> homes) {
    this.demand = demand;
    this.homes = homes;
  }

  /** Over the whole study; NaN if the prices or the home's power are unknown. */
  double cost(int home) {
    return homes.get(home).isMetered()
        ? cost(home, t -> homes.get(home).powerKw[t], 0, demand.scenario().days())
        : Double.NaN;
  }

  double twinsCost(int home) {
    return cost(home, t -> homes.get(home).twin.powerKw[t], 0, demand.scenario().days());
  }

  /** Empty where no home's cost is known. */
  Optional<Figure.Section> section() {
    double[] savings =
        IntStream.range(0, homes.size())
            .mapToDouble(home -> twinsCost(home) - cost(home))
            .toArray();
    if (Double.isNaN(savings[0])) {
      return Optional.empty();
    }
    List<List<Integer>> months = demand.months();
    double losses =
        IntStream.range(0, homes.size())
            .mapToDouble(home -> months.stream().mapToDouble(days -> loss(home, days)).sum())
            .sum();
    String currency = demand.contract().currency();
    return Optional.of(
        new Figure.Section(
            "The households' own bills",
            "What steering does to each heat pump's energy bill over the simulated days, before any"
                + " payment.",
            List.of(
                new Figure(
                    "household_saving",
                    "Saving of the average household",
                    Arrays.stream(savings).average().orElseThrow(),
                    2,
                    currency),
                new Figure(
                    "lowest_household_saving",
                    "Saving of the household that fares worst",
                    Arrays.stream(savings).min().orElseThrow(),
                    2,
                    currency),
                new Figure(
                    "losing_households_percent",
                    "Households that lose",
                    100.0
                        * Arrays.stream(savings).filter(saving -> saving <= -0.005).count()
                        / homes.size(),
                    0,
                    "%"),
                new Figure(
                    "make_up_per_home",
                    "Making up every month's loss, per home",
                    losses / homes.size(),
                    2,
                    currency))));
  }

  private double loss(int home, List<Integer> days) {
    HomeResult result = homes.get(home);
    return Math.max(
        cost(
            home,
            t -> result.powerKw[t] - result.twin.powerKw[t],
            days.get(0),
            days.get(0) + days.size()),
        0);
  }

  /** A recording's gaps count for nothing. */
  private double cost(int home, IntToDoubleFunction kw, int firstDay, int endDay) {
    return perKwh
        .computeIfAbsent(demand.contract().tariff(home), this::perKwh)
        .map(
            prices ->
                IntStream.range(demand.firstSlot(firstDay), demand.firstSlot(endDay))
                    .mapToDouble(t -> prices.get(t) * kw.applyAsDouble(t) * Slots.HOURS)
                    .filter(Double::isFinite)
                    .sum())
        .orElse(Double.NaN);
  }

  private Optional<SlotValues> perKwh(Optional<HomeTariff> tariff) {
    Contract contract = demand.contract();
    return tariff
        .map(
            own ->
                SlotValues.of(
                    IntStream.range(0, demand.scenario().days())
                        .mapToObj(demand.scenario()::day)
                        .flatMapToDouble(
                            day ->
                                own.on(day, contract.perMwh(day)).orElseThrow().perKwh().stream())
                        .toArray()))
        .or(contract::perKwh);
  }
}
