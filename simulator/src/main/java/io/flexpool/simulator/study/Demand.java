package io.flexpool.simulator.study;

import io.flexpool.input.Checks;
import io.flexpool.planner.load.BillingPeriod;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.YearMonth;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a study's pool is up against, by slot from its first planned day.
 *
 * @param loadKw with the twins' power in it
 */
record Demand(
    Scenario scenario,
    Contract contract,
    SlotValues loadKw,
    SlotValues productionKw,
    SlotValues twinKw,
    SlotValues twinHotWaterKw,
    BillingPeriod period,
    List<StudyStation> stations) {
  private static final double PAPERS_SELF_CONSUMPTION = 0.391;

  static Demand of(Setting setting, List<Twin> twins) {
    Scenario scenario = setting.scenario();
    SlotValues twinKw = Twin.sum(twins, twin -> twin.powerKw);
    SlotValues loadKw =
        joined(scenario, index -> setting.world().loadKw(index, on(scenario, index, twinKw)));
    Checks.require(
        loadKw.stream().sum() >= twinKw.stream().sum()
            || !setting.world().scenario().load().hasTrueSize(),
        "the heat pumps alone draw more than --load, so it cannot be the whole load; take fewer"
            + " --buildings, or --load-as other");
    return new Demand(
        scenario,
        setting.contract(),
        loadKw,
        production(setting, twinKw),
        twinKw,
        Twin.sum(twins, twin -> twin.hotWaterKw),
        setting.period(),
        StudyStation.of(setting.stations(), twins, less(loadKw, twinKw)));
  }

  /** All of the load but the pool's. */
  SlotValues otherKw() {
    return less(loadKw, twinKw);
  }

  /** The study's days, by calendar month. */
  List<List<Integer>> months() {
    return List.copyOf(
        IntStream.range(0, scenario.days())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    day -> YearMonth.from(scenario.day(day).date()),
                    TreeMap::new,
                    Collectors.toList()))
            .values());
  }

  /** The first slot of the billing period that a day lies in. */
  int firstBilledSlot(int day) {
    return firstSlot(
        switch (period) {
          case DAY -> day;
          case MONTH -> Math.max(day - scenario.day(day).date().getDayOfMonth() + 1, 0);
        });
  }

  private static SlotValues less(SlotValues kw, SlotValues partKw) {
    return SlotValues.generate(kw.size(), t -> kw.get(t) - partKw.get(t));
  }

  static double selfConsumed(SlotValues productionKw, SlotValues powerKw) {
    return SlotValues.generate(
                powerKw.size(), t -> Math.max(0, Math.min(productionKw.get(t), powerKw.get(t))))
            .absoluteKwh()
        / productionKw.map(kw -> Math.max(kw, 0)).absoluteKwh();
  }

  boolean isPeak() {
    return scenario.objective() == Scenario.Objective.PEAK;
  }

  boolean isCost() {
    return scenario.objective() == Scenario.Objective.COST;
  }

  /** What the pool is steered against: the load, the production or the prices. */
  SlotValues pressure() {
    return isPeak()
        ? loadKw
        : isCost() ? contract.prices().orElseThrow().perMwh().values() : productionKw;
  }

  int firstSlot(int day) {
    return Slots.index(scenario.firstDay().start(), scenario.day(day).start());
  }

  /** The slots of one day of a series that spans the study. */
  SlotValues on(int day, SlotValues values) {
    return on(scenario, day, values);
  }

  private static SlotValues on(Scenario scenario, int day, SlotValues values) {
    LocalDay local = scenario.day(day);
    return values.window(Slots.index(scenario.firstDay().start(), local.start()), local.slots());
  }

  private static SlotValues joined(Scenario scenario, IntFunction<SlotValues> ofDay) {
    return SlotValues.of(
        IntStream.range(0, scenario.days())
            .mapToObj(ofDay)
            .flatMapToDouble(SlotValues::stream)
            .toArray());
  }

  /** The user's production, or PV of the given size, or of the size that matches the paper's. */
  private static SlotValues production(Setting setting, SlotValues twinKw) {
    Scenario scenario = setting.scenario();
    if (setting.productionKw().isPresent()) {
      return setting
          .productionKw()
          .get()
          .window(scenario.firstDay().start(), twinKw.size())
          .requireComplete("--production");
    }
    SlotValues perKwp =
        joined(scenario, index -> scenario.climate().pvKwPerKwp(scenario.day(index)));
    Checks.require(
        perKwp.max() > 0, "the weather has no irradiance to make PV from; give --production");
    double low = 0;
    double high = 1000.0 * setting.world().homes().size();
    while (Double.isNaN(setting.pvKwp()) && high - low > 0.01) {
      double kwp = (low + high) / 2;
      boolean tooSmall =
          selfConsumed(perKwp.map(share -> kwp * share), twinKw) > PAPERS_SELF_CONSUMPTION;
      low = tooSmall ? kwp : low;
      high = tooSmall ? high : kwp;
    }
    double kwp = Double.isNaN(setting.pvKwp()) ? high : setting.pvKwp();
    return perKwp.map(share -> kwp * share);
  }
}
