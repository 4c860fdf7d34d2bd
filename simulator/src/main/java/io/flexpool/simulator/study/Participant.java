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
import java.util.stream.IntStream;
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

  /** The last slot in which it has reported that feedback lowered it. */
  Instant loweredAt = Instant.EPOCH;

  @Nullable SlotReport lastReport;

  /** The way in which the heat pump is steered in place of what its agent says; 0 if it is not. */
  private int overruled;

  /**
   * The means of the last slot, or of the present one as far as it has come; NaN in a recording's
   * gaps.
   */
  double powerKw;

  double hotWaterKw;

  private final World world;
  private final boolean offering;
  private final Instant origin;
  private final SteppedClock clock;

  /** What its gateway reported of the last days, by slot from the origin, in a ring. */
  private final double[] reportedKw = new double[REMEMBERED_SLOTS];

  private long revision;
  private int learnedSlots;

  /** By slot from the first day of learning, until it joined the pool. */
  private final float[] learningKw;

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
    this.learningKw = new float[Slots.index(clock.instant(), origin)];
  }

  /** Lives through the days of learning, up to the time of the first planned day's forecast. */
  void learn() {
    for (int index = -Scenario.LEARNING_DAYS; index < 0; index++) {
      LocalDay day = world.scenario().day(index);
      // Nobody plans with the offers of these days.
      hearForecast(day);
      while (clock.instant().isBefore(day.at(Scenario.FORECAST_TIME))) {

        IntStream.range(0, Twin.STEPS_PER_SLOT).forEach(this::runStep);
        learningKw[learnedSlots++] = (float) powerKw;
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

  /**
   * Steers the heat pump fully one way from now on, past its agent, or leaves it to the agent at 0.
   */
  void overrule(int direction) {
    int next = online ? direction : 0;
    homeResult.activations += next != 0 && next != overruled ? 1 : 0;
    overruled = next;
  }

  /** One of a slot's steps. The slot's report is there once the next slot has begun. */
  void runStep(int step) {
    int slot = Slots.index(origin, clock.instant());
    if (step == 0) {
      powerKw = 0;
      hotWaterKw = 0;
      reportedKw[Math.floorMod(slot, REMEMBERED_SLOTS)] = Double.NaN;
    }
    LocalTime time =
        LocalTime.ofInstant(Slots.floor(clock.instant()), world.scenario().firstDay().zone());
    Command command = agent.step(asset.read());
    asset.apply(
        overruled == 0
            ? command
            : new Command.Track(
                overruled < 0 ? Math.max(building.minPowerKw(), 0) : building.maxPowerKw(),
                overruled));
    asset.step(clock.instant());
    clock.set(clock.instant().plus(House.STEP));
    powerKw += asset.powerKw() / Twin.STEPS_PER_SLOT;
    hotWaterKw += asset.makesHotWater() ? asset.powerKw() / Twin.STEPS_PER_SLOT : 0;
    if (slot >= 0) {
      homeResult.add(Twin.STEPS_PER_SLOT * slot + step, time, asset.indoorC());
      homeResult.feedbackSteps += agent.isLoweredByFeedback() ? 1 : 0;
    }
    for (SlotRecorder.Finished finished : agent.takeFinished()) {
      lastReport = finished.report();
      loweredAt = lastReport.feedbackMinutes() > 0 ? lastReport.start() : loweredAt;

      reportedKw[Math.floorMod(Slots.index(origin, lastReport.start()), REMEMBERED_SLOTS)] =
          online ? lastReport.powerKw() : Double.NaN;
    }
  }

  /**
   * In a slot of the days of learning. For the evening on which it joined, the day before stands
   * in.
   */
  double learningKw(int slot) {
    return learningKw[slot < learnedSlots ? slot : slot - 24 * Slots.PER_HOUR];
  }

  /** What its gateway has reported for one of the last slots. */
  double reportedKw(Instant start) {
    return reportedKw[Math.floorMod(Slots.index(origin, start), REMEMBERED_SLOTS)];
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
