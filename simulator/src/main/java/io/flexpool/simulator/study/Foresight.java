package io.flexpool.simulator.study;

import io.flexpool.agent.building.Building;
import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.Physics;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The most that could be done: each day, a linear program that knows the true houses, weather and
 * load, and can give each heat pump any power. Its rooms are the twins', moved by each house's true
 * response; no agent, device or dropout has a part.
 */
final class Foresight {
  /** It looks this far into the next day, so that it leaves no debt behind at midnight. */
  private static final int AFTER_HOURS = 8;

  /** Hot water may be made this much earlier or later. */
  private static final int HOT_WATER_SLOTS = 3 * Slots.PER_HOUR;

  private final Setting setting;
  private final Scenario scenario;
  private final Demand demand;
  private final List<HomeResult> homes;
  private final Trace trace;
  private final int slots;
  private final Instant origin;
  private final List<LocalTime> times;

  /** By home and hour, what the days planned so far do to the room at that hour's end. */
  private final double[][] shiftK;

  Foresight(Setting setting, Demand demand, List<HomeResult> homes) {
    this.setting = setting;
    this.scenario = setting.scenario();
    this.demand = demand;
    this.homes = homes;
    this.slots = demand.loadKw().size();
    this.trace = new Trace(slots);
    this.origin = scenario.firstDay().start();
    this.times =
        IntStream.range(0, slots)
            .mapToObj(t -> LocalTime.ofInstant(Slots.plus(origin, t), scenario.firstDay().zone()))
            .toList();
    this.shiftK = new double[homes.size()][slots / Slots.PER_HOUR];

    Checks.require(slots % Slots.PER_HOUR == 0, "--strategy foresight needs days of whole hours");
  }

  Trace run(IntConsumer dayDone) {
    for (int day = 0; day < scenario.days(); day++) {
      int first = demand.firstSlot(day) / Slots.PER_HOUR;
      int own = demand.firstSlot(day + 1) / Slots.PER_HOUR - first;
      int hours = Math.min(own + AFTER_HOURS, slots / Slots.PER_HOUR - first);
      List<ForesightProgram.House> houses =
          IntStream.range(0, homes.size()).mapToObj(i -> house(i, first, hours)).toList();
      ForesightProgram.Solution solution = ForesightProgram.solve(houses, pool(day, own, hours));
      for (int t = 0; t < own * Slots.PER_HOUR; t++) {
        int slot = first * Slots.PER_HOUR + t;
        trace.hotWaterKw[slot] = solution.hotWaterKw().get(t);
        trace.powerKw[slot] = solution.heatingKw().get(t) + solution.hotWaterKw().get(t);
      }
      for (int i = 0; i < homes.size(); i++) {
        carryOut(i, houses.get(i), solution.offsetsKwh().get(i).window(0, own), first);
      }
      dayDone.accept(day + 1);
    }
    IntStream.range(0, homes.size()).forEach(this::judgeRooms);
    return trace;
  }

  private ForesightProgram.Pool pool(int day, int ownHours, int hours) {
    UnaryOperator<SlotValues> part =
        values -> values.window(demand.firstSlot(day), hours * Slots.PER_HOUR);
    SlotValues twinKw = part.apply(demand.twinKw());
    SlotValues loadKw = part.apply(demand.loadKw());
    LocalDay local = scenario.day(day);
    Contract contract = setting.contract();
    SlotValues limitKw = contract.limitKw(local, demand.on(day, demand.twinKw()));
    Trace.put(trace.limitKw, demand.firstSlot(day), limitKw);
    double paidKw =
        IntStream.range(demand.firstBilledSlot(day), demand.firstSlot(day))
            .mapToDouble(t -> demand.loadKw().get(t) - demand.twinKw().get(t) + trace.powerKw[t])
            .reduce(0, Math::max);
    ForesightProgram.Aim aim =
        switch (scenario.objective()) {
          case PEAK ->
              new ForesightProgram.Peak(
                  SlotValues.generate(twinKw.size(), t -> loadKw.get(t) - twinKw.get(t)),
                  setting.world().targetKw(demand.on(day, demand.loadKw())));
          case SELF_CONSUMPTION ->
              new ForesightProgram.Production(part.apply(demand.productionKw()));
          case COST ->
              new ForesightProgram.Bill(
                  part.apply(demand.pressure()).map(perMwh -> perMwh / 1000 + contract.feePerKwh()),
                  contract.peakChargePerKw(),
                  SlotValues.generate(twinKw.size(), t -> loadKw.get(t) - twinKw.get(t) - paidKw));
        };
    return new ForesightProgram.Pool(
        aim,
        limitKw,
        twinKw,
        part.apply(demand.twinHotWaterKw()),
        HOT_WATER_SLOTS,
        ownHours * Slots.PER_HOUR);
  }

  private ForesightProgram.House house(int i, int first, int hours) {
    HomeResult homeResult = homes.get(i);
    Building building = homeResult.home.building();
    Physics physics = Objects.requireNonNull(homeResult.home.physics());
    double[] heatingKwh = new double[hours];
    double[] lessKwh = new double[hours];
    double[] moreKwh = new double[hours];
    for (int t = 0; t < hours * Slots.PER_HOUR; t++) {
      int slot = first * Slots.PER_HOUR + t;
      double kw = homeResult.twin.powerKw[slot];
      if (!Double.isNaN(kw)) {
        heatingKwh[t / Slots.PER_HOUR] += (kw - homeResult.twin.hotWaterKw[slot]) * Slots.HOURS;
        lessKwh[t / Slots.PER_HOUR] +=
            (kw - homeResult.twin.hotWaterKw[slot] - building.minPowerKw() - physics.standbyKw())
                * Slots.HOURS;
        moreKwh[t / Slots.PER_HOUR] += (building.maxPowerKw() - kw) * Slots.HOURS;
      }
    }
    return new ForesightProgram.House(
        SlotValues.of(heatingKwh),
        SlotValues.of(lessKwh).map(kwh -> Math.max(kwh, 0)),
        SlotValues.of(moreKwh).map(kwh -> Math.max(kwh, 0)),
        physics.kPerKwh(),
        SlotValues.generate(
            hours,
            h ->
                physics
                    .cop()
                    .applyAsDouble(homeResult.home.weather().outdoor().at(startOf(first + h)))),
        SlotValues.generate(hours, h -> shiftK[i][first + h]),
        SlotValues.generate(hours, h -> -roomK(homeResult, -1, first + h)),
        SlotValues.generate(hours, h -> roomK(homeResult, 1, first + h)));
  }

  /**
   * The least room that the twin leaves on one side, in the hours before and after an hour's end.
   */
  private double roomK(HomeResult homeResult, int direction, int hour) {
    int steps = Slots.PER_HOUR * Twin.STEPS_PER_SLOT;
    double leastK = homeResult.home.building().comfort().widthK();
    for (int step = hour * steps + steps / 2;
        step < Math.min((hour + 1) * steps + steps / 2, homeResult.twin.roomC.length);
        step++) {
      double twinC = homeResult.twin.roomC[step];
      Building building = homeResult.home.building();
      double roomK =
          direction < 0
              ? twinC - building.minC(timeOf(step), twinC)
              : building.maxC(timeOf(step), twinC) - twinC;
      leastK = roomK < leastK ? roomK : leastK;
    }
    return Math.max(leastK, 0);
  }

  private void carryOut(int i, ForesightProgram.House house, SlotValues offsetsKwh, int first) {
    for (int h = 0; h < offsetsKwh.size(); h++) {
      double heatKwh = offsetsKwh.get(h) * house.cop().get(h);
      for (int later = 0;
          heatKwh != 0 && later < Math.min(Physics.HOURS, shiftK[i].length - first - h);
          later++) {
        shiftK[i][first + h + later] += heatKwh * house.kPerKwh().get(later);
      }
    }
    homes.get(i).activations += offsetsKwh.map(Math::abs).max() > 1e-6 ? 1 : 0;
  }

  private void judgeRooms(int i) {
    HomeResult homeResult = homes.get(i);
    int steps = Slots.PER_HOUR * Twin.STEPS_PER_SLOT;
    for (int step = 0; step < homeResult.twin.roomC.length; step++) {
      int hour = step / steps;
      double beforeK = hour == 0 ? 0 : shiftK[i][hour - 1];
      homeResult.add(
          step,
          timeOf(step),
          homeResult.twin.roomC[step]
              + beforeK
              + (shiftK[i][hour] - beforeK) * (step % steps + 1) / steps);
    }
  }

  private Instant startOf(int hour) {
    return Slots.plus(origin, (long) hour * Slots.PER_HOUR);
  }

  private LocalTime timeOf(int step) {
    return times.get(step / Twin.STEPS_PER_SLOT);
  }
}
