package io.flexpool.simulator.study;

import io.flexpool.agent.Agent;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.History;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.house.SimulatedAsset;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.flexpool.time.SteppedClock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An asset with its agent, and what it and its unsteered twin did. */
final class Participant {
  private static final int STEPS_PER_SLOT = 3;

  final String name;
  final Building building;
  final Agent agent;
  final SimulatedAsset asset;

  /** By slot from the first planned day. */
  final double[] twinKw;

  long violations;
  int activations;
  boolean online = true;
  @Nullable SlotReport lastReport;

  private final SteppedClock clock;
  private long revision;

  /** {@code maker} is called twice: for the asset and for its twin. */
  Participant(String name, Building building, Supplier<SimulatedAsset> maker, Setting setting) {
    Scenario scenario = setting.scenario();
    Instant start = scenario.day(-Scenario.LEARNING_DAYS).start();
    this.name = name;
    this.building = building;
    this.asset = maker.get();
    this.clock = new SteppedClock(start);
    this.agent = new Agent(setting.agentSettings(name, building), new History(), clock);
    this.twinKw =
        new double[Slots.index(scenario.firstDay().start(), scenario.day(scenario.days()).start())];
    SimulatedAsset twin = maker.get();
    for (Instant now = start;
        now.isBefore(scenario.day(scenario.days()).start());
        now = now.plus(House.STEP)) {
      twin.step(now);
      int slot = Slots.index(scenario.firstDay().start(), now);
      if (slot >= 0) {
        twinKw[slot] += twin.powerKw() / STEPS_PER_SLOT;
      }
    }
  }

  /** Lives through the days of learning, up to the time of the first planned day's forecast. */
  void learn(Setting setting) {
    Scenario scenario = setting.scenario();
    for (int index = -Scenario.LEARNING_DAYS; index < 0; index++) {
      LocalDay day = scenario.day(index);
      // Nobody plans with the offers of these days.
      hear(new Forecast(day, clock.instant(), day.start(), setting.forecast(day)));
      while (clock.instant().isBefore(day.at(Scenario.FORECAST_TIME))) {
        runSlot();
      }
    }
  }

  List<Offer> hear(Forecast forecast) {
    agent.onForecast(forecast);
    return offers();
  }

  List<Offer> offers() {
    return Stream.generate(agent::takeOffer)
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow)
        .toList();
  }

  void send(List<Activation> open) {
    agent.onSetpoints(new Setpoints(name, ++revision, clock.instant(), online ? open : List.of()));
  }

  /** Returns the slot's mean power. Its report is there once the next slot has begun. */
  double runSlot() {
    double sumKw = 0;
    for (int step = 0; step < STEPS_PER_SLOT; step++) {
      asset.apply(agent.step(asset.read()));
      asset.step(clock.instant());
      clock.set(clock.instant().plus(House.STEP));
      sumKw += asset.powerKw();
      violations += building.comfort().isViolatedBy(asset.indoorC()) ? 1 : 0;
    }
    agent.takeFinished().forEach(slot -> lastReport = slot.report());
    return sumKw / STEPS_PER_SLOT;
  }
}
