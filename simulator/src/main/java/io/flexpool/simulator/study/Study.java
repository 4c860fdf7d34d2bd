package io.flexpool.simulator.study;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Offer;
import io.flexpool.planner.Settings;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.ControlGroup;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.tariff.HomePrices;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.flexpool.time.SteppedClock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs one experiment, slot by slot. */
final class Study {
  /** No time limit cuts in, so a seed always gives the same result. */
  static final Settings PLANNING =
      new Settings(Settings.Method.FAST, 0.003, Duration.ofHours(1), Dispatch.PROPORTIONAL);

  static final double DROPOUT_SHARE = 0.05;

  private final Setting setting;
  private final Scenario scenario;
  private final Demand demand;
  private final List<Participant> pool;
  private final StudyPool gateways;
  private final StudyGrid grid;
  private final SteppedClock clock;
  private final Operator operator;
  private final Random dropouts;
  private final Trace trace;

  private Study(Setting setting, Demand demand, List<Participant> pool) {
    this.setting = setting;
    this.scenario = setting.scenario();
    this.demand = demand;
    this.pool = pool;
    this.clock = new SteppedClock(scenario.day(-1).at(Scenario.FORECAST_TIME));
    this.gateways = new StudyPool(pool, setting.uses(Setting.Addition.ROTATION), clock);
    this.grid = new StudyGrid(setting, demand, pool, gateways, clock.instant());
    gateways.stations = grid::stations;
    gateways.homePrices = this::homePrices;
    this.dropouts = new Random(setting.world().seed());
    this.trace = new Trace(demand.loadKw().size());
    this.operator =
        switch (setting.strategy()) {
          case DEFAULT -> new DefaultOperator(gateways, grid, setting);
          case PAPER -> new PaperOperator(gateways, setting.durationSlots());
          case GREEDY ->
              new GreedyOperator(gateways, setting.durationSlots(), setting.world().seed());
          case RIPPLE -> new RippleOperator(pool, scenario, setting.ripple(), demand.pressure());
          case RULE -> new RuleOperator(pool, scenario, setting.contract().perKwh().orElseThrow());
          case NONE, FORESIGHT -> (day, agenda, now) -> Operator.Answer.none(day);
        };
  }

  static StudyResult run(Setting setting, IntConsumer dayDone) {
    List<HomeResult> homeResults =
        setting.world().homes().parallelStream()
            .map(home -> new HomeResult(home, new Twin(home, setting.scenario())))
            .toList();
    Demand demand =
        Demand.of(setting, homeResults.stream().map(homeResult -> homeResult.twin).toList());
    if (setting.strategy() == Setting.Strategy.FORESIGHT) {
      return new StudyResult(
          setting, demand, new Foresight(setting, demand, homeResults).run(dayDone), homeResults);
    }
    List<Participant> pool = new ArrayList<>();
    try {
      homeResults.forEach(homeResult -> pool.add(new Participant(homeResult, setting)));
      pool.parallelStream().forEach(Participant::learn);
      return new StudyResult(
          setting, demand, new Study(setting, demand, pool).runDays(dayDone), homeResults);
    } finally {
      pool.parallelStream().forEach(each -> each.asset.close());
    }
  }

  private Trace runDays(IntConsumer dayDone) {
    runDay(-1, clock.instant());
    for (int index = 0; index < scenario.days(); index++) {
      runDay(index, scenario.day(index).start());
      closeDay(index);
      dayDone.accept(index + 1);
    }
    trace.stationsKw.addAll(grid.stationsKw());
    return trace;
  }

  private void runDay(int index, Instant from) {
    LocalDay day = scenario.day(index);
    clock.set(from);
    Map<Participant, Instant> failing = new HashMap<>();
    for (Participant each : pool) {
      // Those that failed yesterday are back. Each one that fails today stays off until midnight.
      each.online = true;
      gateways.ledger.tell(each.name);
      if (setting.world().erring() && index >= 0 && dropouts.nextDouble() < DROPOUT_SHARE) {
        failing.put(each, day.slotStart(dropouts.nextInt(day.slots())));
      }
    }
    for (Instant now = from; now.isBefore(day.end()); now = Slots.plus(now, 1)) {
      clock.set(now);
      for (Participant each : pool) {
        if (each.online && (now.equals(failing.get(each)) || Double.isNaN(each.powerKw))) {
          each.online = false;
          gateways.ledger.tell(each.name);
        }
      }
      grid.learn(now);
      if (index + 1 < scenario.days()) {
        prepare(index + 1, now);
      }
      if (index >= 0) {
        operator.beforeSlot(day, now);
        grid.aim(day, now);
      }
      runSlot(day, now);
    }
  }

  private void prepare(int index, Instant now) {
    LocalDay day = scenario.day(index);
    LocalDay eve = day.plusDays(-1);
    if (now.equals(eve.at(Scenario.FORECAST_TIME))) {
      grid.hearForecast(day);
      pool.parallelStream()
          .flatMap(each -> each.hearForecast(day).stream())
          .toList()
          .forEach(gateways.ledger::take);
    } else if (now.equals(eve.at(Scenario.GATE_TIME))) {
      SlotValues expectedKw = gateways.cycle(now).wholePoolKw(day);
      SlotValues limitKw = setting.contract().limitKw(day, expectedKw);
      Operator.Answer answer =
          operator.plan(day, agenda(grid.request(day, expectedKw), limitKw), now);
      int first = demand.firstSlot(index);
      Trace.put(trace.limitKw, first, limitKw);
      Trace.put(trace.plannedKw, first, answer.plannedKw());
      Trace.put(trace.committedKw, first, answer.committedKw());
      gateways
          .ledger
          .offers(day)
          .forEach(
              offer ->
                  gateways
                      .participant(offer.asset())
                      .homeResult
                      .addBaseline(first, offer.flexibility().baselineKw()));
      noteIdleReasons(day);
    }
  }

  private void noteIdleReasons(LocalDay day) {
    if (setting.usesOffers()) {
      Map<String, Offer> offers =
          gateways.ledger.offers(day).stream()
              .collect(Collectors.toMap(Offer::asset, offer -> offer));
      pool.forEach(
          each ->
              each.homeResult.idleDays.merge(
                  IdleReason.of(each.agent, Optional.ofNullable(offers.get(each.name))),
                  1,
                  Integer::sum));
    }
  }

  private Map<String, HomePrices> homePrices(LocalDay day) {
    Contract contract = setting.contract();
    List<HomePrices> prices =
        contract.tariffs().stream()
            .map(tariff -> tariff.on(day, contract.perMwh(day)).orElseThrow())
            .toList();
    return IntStream.range(0, prices.isEmpty() ? 0 : pool.size())
        .boxed()
        .collect(Collectors.toMap(i -> pool.get(i).name, i -> prices.get(i % prices.size())));
  }

  private Agenda agenda(Request request, SlotValues limitKw) {
    return setting.contract().limit().isEmpty()
        ? Agenda.of(request)
        : new Agenda(
            List.of(
                new Agenda.Item(Agenda.MAIN, Agenda.USUAL_PRIORITY, request),
                new Agenda.Item("limit", 0, new Request.Limit(limitKw))));
  }

  private void runSlot(LocalDay day, Instant now) {
    for (int i = 0; i < Twin.STEPS_PER_SLOT; i++) {
      int step = i;
      Instant start = now.plus(House.STEP.multipliedBy(step));
      grid.feedBack(day, start);
      if (!start.isBefore(scenario.firstDay().start())) {
        operator.beforeStep(day, start);
      }
      pool.parallelStream().forEach(each -> each.runStep(step));
      grid.read(start);
    }
    pool.parallelStream()
        .flatMap(each -> each.offers().stream())
        .toList()
        .forEach(gateways.ledger::take);
    int slot = Slots.index(scenario.firstDay().start(), now);
    if (slot >= 0) {
      for (Participant each : pool) {
        trace.powerKw[slot] += Double.isNaN(each.powerKw) ? 0 : each.powerKw;
        trace.hotWaterKw[slot] += each.hotWaterKw;
        each.homeResult.powerKw[slot] = each.powerKw;
      }
    }
  }

  private void closeDay(int index) {
    LocalDay day = scenario.day(index);
    operator.afterDay(day);
    Metering metering = gateways.ledger.metering(day, day.start());
    Trace.put(
        trace.deliveredKw,
        demand.firstSlot(index),
        Delivered.of(day, gateways.ledger.bookings(day, day), metering).knownKw());
    Trace.put(
        trace.estimateKw,
        demand.firstSlot(index),
        ControlGroup.effectKw(
            gateways.ledger.offers(day).stream()
                .collect(Collectors.toMap(Offer::asset, offer -> offer.flexibility().baselineKw())),
            metering,
            day,
            setting.controlShare()));
    gateways.close(day);
  }
}
