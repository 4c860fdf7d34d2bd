package io.flexpool.simulator.study;

import io.flexpool.agent.building.Building;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Forecast;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.HouseParameters;
import io.flexpool.simulator.house.Imperfections;
import io.flexpool.simulator.house.SimulatedAsset;
import io.flexpool.simulator.house.SimulatedHome;
import io.flexpool.simulator.house.SimulatedStore;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs one experiment, slot by slot. */
final class Study {
  /** No time limit cuts in, so a seed always gives the same result. */
  static final Settings PLANNING =
      new Settings(Settings.Method.FAST, 0.003, Duration.ofHours(1), Dispatch.PROPORTIONAL);

  private static final double PAPERS_SELF_CONSUMPTION = 0.391;
  private static final double DROPOUT_SHARE = 0.05;

  private final Setting setting;
  private final Scenario scenario;
  private final List<Participant> pool;
  private final Desk desk;
  private final Operator operator;
  private final Random dropouts;
  private final int slots;
  private final double[] twinKw;
  private final double[] powerKw;
  private final double[] committedKw;
  private final double[] deliveredKw;
  private final SlotValues productionKw;

  Study(Setting setting) {
    this.setting = setting;
    this.scenario = setting.scenario();
    this.pool = makers().parallelStream().map(Supplier::get).toList();
    this.desk = new Desk(pool);
    this.dropouts = new Random(setting.seed());
    this.slots = pool.get(0).twinKw.length;
    this.twinKw =
        IntStream.range(0, slots)
            .mapToDouble(t -> pool.stream().mapToDouble(each -> each.twinKw[t]).sum())
            .toArray();
    this.powerKw = twinKw.clone();
    this.committedKw = new double[slots];
    this.deliveredKw = new double[slots];
    this.productionKw = production();
    this.operator =
        switch (setting.strategy()) {
          case DEFAULT -> new DefaultOperator(desk, setting);
          case PAPER -> new PaperOperator(desk, setting.durationSlots());
          case GREEDY -> new GreedyOperator(desk, setting.durationSlots(), setting.seed());
          case NONE -> (day, request, now) -> SlotValues.constant(day.slots(), 0);
        };
  }

  Findings run(IntConsumer dayDone) {
    pool.parallelStream().forEach(each -> each.learn(setting));
    runDay(-1, scenario.day(-1).at(Scenario.FORECAST_TIME));
    pool.forEach(each -> each.violations = 0);
    for (int index = 0; index < scenario.days(); index++) {
      runDay(index, scenario.day(index).start());
      int first = Slots.index(scenario.firstDay().start(), scenario.day(index).start());
      SlotValues promisedKw = SlotValues.of(committedKw).window(first, scenario.day(index).slots());
      operator.afterDay(
          Plan.served(SlotValues.of(deliveredKw).window(first, promisedKw.size()), promisedKw)
                  .absoluteKwh()
              / promisedKw.absoluteKwh());
      dayDone.accept(index + 1);
    }
    SlotValues loadKw =
        SlotValues.of(
            IntStream.range(0, scenario.days())
                .boxed()
                .flatMapToDouble(index -> scenario.loadKw(index).stream())
                .toArray());
    return new Findings(
        setting,
        loadKw,
        productionKw,
        SlotValues.of(twinKw),
        SlotValues.of(powerKw),
        SlotValues.of(committedKw),
        SlotValues.of(deliveredKw),
        100.0
            * pool.stream().mapToLong(each -> each.violations).sum()
            / (3.0 * slots * pool.size()),
        pool.stream().map(each -> each.activations).toList());
  }

  private void runDay(int index, Instant from) {
    LocalDay day = scenario.day(index);
    Map<Participant, Instant> failing = new HashMap<>();
    for (Participant each : pool) {
      // Those that failed yesterday are back. Each one that fails today stays off until midnight.
      each.online = true;
      if (setting.realistic() && index >= 0 && dropouts.nextDouble() < DROPOUT_SHARE) {
        failing.put(each, day.slotStart(dropouts.nextInt(day.slots())));
      }
    }
    for (Instant now = from; now.isBefore(day.end()); now = Slots.plus(now, 1)) {
      for (Participant each : pool) {
        if (now.equals(failing.get(each))) {
          each.online = false;
          desk.tell(each.name, now);
        }
        each.offers().forEach(desk::take);
      }
      if (index + 1 < scenario.days()) {
        prepare(index + 1, now);
      }
      if (index >= 0) {
        operator.beforeSlot(day, now);
      }
      runSlot(now);
    }
  }

  private void prepare(int index, Instant now) {
    LocalDay day = scenario.day(index);
    if (now.equals(day.plusDays(-1).at(Scenario.FORECAST_TIME))) {
      Forecast forecast = new Forecast(day, now, now, setting.forecast(day));
      pool.parallelStream()
          .flatMap(each -> each.hear(forecast).stream())
          .toList()
          .forEach(desk::take);
    } else if (now.equals(day.plusDays(-1).at(Scenario.GATE_TIME))) {
      int first = Slots.index(scenario.firstDay().start(), day.start());
      Request request =
          scenario.objective() == Scenario.Objective.PEAK
              ? scenario.request(index)
              : new Request.SelfConsumption(productionKw.window(first, day.slots()));
      System.arraycopy(
          operator.plan(day, request, now).toArray(), 0, committedKw, first, day.slots());
    }
  }

  private void runSlot(Instant now) {
    Map<String, Double> measuredKw = new HashMap<>();
    double totalKw = 0;
    for (Participant each : pool) {
      double kw = each.runSlot();
      measuredKw.put(each.name, kw);
      totalKw += kw;
    }
    int slot = Slots.index(scenario.firstDay().start(), now);
    if (slot >= 0) {
      powerKw[slot] = totalKw;
      deliveredKw[slot] = desk.deliveredKw(now, measuredKw);
    }
  }

  private List<Supplier<Participant>> makers() {
    List<Supplier<Participant>> makers = new ArrayList<>();
    for (HouseParameters house : scenario.houses()) {
      long seed = setting.seed() * 1_000_003 + makers.size();
      Supplier<SimulatedAsset> home =
          () ->
              new SimulatedHome(
                  house,
                  scenario.climate(),
                  setting.realistic() ? Imperfections.realistic(seed) : Imperfections.NONE);
      makers.add(
          () ->
              new Participant(
                  house.name(), new Building(Scenario.COMFORT, house.maxPowerKw()), home, setting));
    }
    ZoneId zone = scenario.firstDay().zone();
    for (int i = 0; i < setting.tanks() + setting.batteries(); i++) {
      boolean tank = i < setting.tanks();
      String name = (tank ? "store-tank-" : "store-battery-") + i;
      Supplier<SimulatedStore> store =
          () -> tank ? SimulatedStore.tank(zone) : SimulatedStore.battery(zone);
      makers.add(() -> new Participant(name, store.get().building(), store::get, setting));
    }
    return makers;
  }

  /** The user's production, or PV of the given size, or of the size that matches the paper's. */
  private SlotValues production() {
    if (setting.productionKw().isPresent()) {
      return setting
          .productionKw()
          .get()
          .window(scenario.firstDay().start(), slots)
          .requireComplete("--production");
    }
    SlotValues perKwp =
        SlotValues.of(
            IntStream.range(0, scenario.days())
                .boxed()
                .flatMapToDouble(
                    index -> scenario.climate().pvKwPerKwp(scenario.day(index)).stream())
                .toArray());
    double low = 0;
    double high = 1000.0 * pool.size();
    while (Double.isNaN(setting.pvKwp()) && high - low > 0.01) {
      double kwp = (low + high) / 2;
      boolean tooSmall =
          Findings.selfConsumed(perKwp.map(share -> kwp * share), SlotValues.of(twinKw))
              > PAPERS_SELF_CONSUMPTION;
      low = tooSmall ? kwp : low;
      high = tooSmall ? high : kwp;
    }
    double kwp = Double.isNaN(setting.pvKwp()) ? high : setting.pvKwp();
    return perKwp.map(share -> kwp * share);
  }
}
