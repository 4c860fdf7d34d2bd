package io.flexpool.simulator.study;

import io.flexpool.agent.Agent;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.house.SimulatedAsset;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.World;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.flexpool.time.SteppedClock;
import java.time.Instant;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A home with its agent. */
final class Participant {
  private static final int REMEMBERED_SLOTS = 4 * 24 * Slots.PER_HOUR;

  final String name;
  final Building building;
  final HomeResult homeResult;
  final Agent agent;
  final SimulatedAsset asset;
  boolean online = true;
  @Nullable SlotReport lastReport;

  /** What the heat pump is told in place of what its agent says, if anything. */
  @Nullable Command override;

  /** The means of the last slot; NaN in a recording's gaps. */
  double powerKw;

  double hotWaterKw;

  private final World world;
  private final boolean offering;
  private final Instant origin;
  private final SteppedClock clock;

  /** What its gateway reported of the last days, by slot from the origin, in a ring. */
  private final double[] reportedKw = new double[REMEMBERED_SLOTS];

  private long revision;

  Participant(HomeResult homeResult, Setting setting) {
    this.world = setting.world();
    this.origin = world.scenario().firstDay().start();
    this.offering = setting.usesOffers();
    this.name = homeResult.home.name();
    this.building = homeResult.home.building();
    this.homeResult = homeResult;
    this.clock = new SteppedClock(world.scenario().day(-Scenario.LEARNING_DAYS).start());
    this.agent = setting.agent(name, building, clock);
    this.asset = homeResult.home.maker().get();
  }

  /** Lives through the days of learning, up to the time of the first planned day's forecast. */
  void learn() {
    for (int index = -Scenario.LEARNING_DAYS; index < 0; index++) {
      LocalDay day = world.scenario().day(index);
      // Nobody plans with the offers of these days.
      hearForecast(day);
      while (clock.instant().isBefore(day.at(Scenario.FORECAST_TIME))) {
        runSlot();
      }
    }
  }

  List<Offer> hearForecast(LocalDay day) {
    if (offering) {
      agent.onForecast(
          new Forecast(day, clock.instant(), day.start(), world.forecast(homeResult.home, day)));
    }
    return offers();
  }

  List<Offer> offers() {
    List<Offer> offers = new ArrayList<>();
    for (Optional<Offer> next = agent.takeOffer(); next.isPresent(); next = agent.takeOffer()) {
      offers.add(next.get());
    }
    return offers;
  }

  void send(List<Activation> all) {
    List<Activation> open =
        all.stream()
            .filter(each -> each.end().isAfter(clock.instant()))
            .sorted(Comparator.comparing(Activation::start))
            .toList();
    agent.onSetpoints(new Setpoints(name, ++revision, clock.instant(), online ? open : List.of()));
  }

  /** The slot's report is there once the next slot has begun. */
  void runSlot() {
    int slot = Slots.index(origin, clock.instant());
    LocalTime time = LocalTime.ofInstant(clock.instant(), world.scenario().firstDay().zone());
    powerKw = 0;
    hotWaterKw = 0;
    reportedKw[Math.floorMod(slot, REMEMBERED_SLOTS)] = Double.NaN;
    for (int step = 0; step < Twin.STEPS_PER_SLOT; step++) {
      Command command = agent.step(asset.read());
      asset.apply(override == null ? command : override);
      asset.step(clock.instant());
      clock.set(clock.instant().plus(House.STEP));
      powerKw += asset.powerKw() / Twin.STEPS_PER_SLOT;
      hotWaterKw += asset.makesHotWater() ? asset.powerKw() / Twin.STEPS_PER_SLOT : 0;
      if (slot >= 0) {
        homeResult.add(Twin.STEPS_PER_SLOT * slot + step, time, asset.indoorC());
      }
    }

    for (SlotRecorder.Finished finished : agent.takeFinished()) {
      lastReport = finished.report();

      reportedKw[Math.floorMod(Slots.index(origin, lastReport.start()), REMEMBERED_SLOTS)] =
          online ? lastReport.powerKw() : Double.NaN;
    }
  }

  /** The power that its gateway has reported for one of the last days so far. */
  SlotValues reportedKw(LocalDay day) {
    int first = Slots.index(origin, day.start());
    int end = Slots.index(origin, clock.instant());
    return SlotValues.generate(
        day.slots(),
        t -> first + t < end ? reportedKw[Math.floorMod(first + t, REMEMBERED_SLOTS)] : Double.NaN);
  }
}
