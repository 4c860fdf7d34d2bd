package io.flexpool.simulator.demo;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.agent.gateway.Memory;
import io.flexpool.agent.history.History;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.message.Forecast;
import io.flexpool.mqtt.Broker;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.Home;
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.house.SimulatedAsset;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.World;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.flexpool.time.SteppedClock;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;

/** A building of the pool: a home with its agent, and a twin that nobody ever steers. */
final class Member {
  private final SteppedClock clock;
  private final SimulatedAsset home;
  private final SimulatedAsset twin;
  private final Agent agent;

  /** By the wall clock, what the home drew in each slot of the last 24 hours. */
  private final double[] lastDayKw = new double[24 * Slots.PER_HOUR];

  private final ZoneId zone;

  /** By slot from the first day of learning, what it drew until it joined the pool. */
  private final double[] learningKw;

  /** Lives through the days of learning up to {@code until}, without a broker. */
  Member(Home member, World world, Instant until) {
    LocalDay first = world.scenario().day(-Scenario.LEARNING_DAYS);
    zone = first.zone();
    clock = new SteppedClock(first.start());
    learningKw = new double[Slots.index(first.start(), until)];
    home = member.maker().get();
    twin = member.maker().get();
    OfferTerms terms = OfferTerms.DEFAULT.withRisk(world.scenario().risk());
    agent =
        new Agent(
            new AgentSettings(
                member.name(), member.building(), terms, AgentSettings.DEFAULT_REBOUND_SHARE),
            new History(),
            clock);
    // Nobody plans with the offers of these days.
    for (LocalDay day = first; clock.instant().isBefore(until); day = day.plusDays(1)) {
      agent.onForecast(
          new Forecast(day, clock.instant(), day.start(), world.forecast(member, day)));
      agent.takeOffer();
      while (clock.instant().isBefore(day.at(Scenario.FORECAST_TIME))) {
        int slot = Slots.index(first.start(), clock.instant());
        home.apply(agent.step(home.read()));
        step();
        learningKw[slot] += home.powerKw() * House.STEP.toSeconds() / Slots.SECONDS;
      }
    }
    // The pool has no use for reports from before the building joined it.
    agent.takeFinished();
  }

  /** From here on, the gateway drives the agent. */
  Gateway connect(Broker broker, String pool) {
    Gateway gateway = new Gateway(agent, home, Memory.NONE, broker, pool);
    gateway.start();
    return gateway;
  }

  /** Moves both houses and the agent's clock on by one step. */
  void step() {
    Instant now = clock.instant();
    home.step(now);
    twin.step(now);
    int slot = onTheClock(now);
    lastDayKw[slot] =
        (now.equals(Slots.floor(now)) ? 0 : lastDayKw[slot])
            + home.powerKw() * House.STEP.toSeconds() / Slots.SECONDS;
    clock.set(now.plus(House.STEP));
  }

  /** What an operator expects of a home that has not offered: the same as in the last 24 hours. */
  SlotValues lastDayKw(LocalDay day) {
    return SlotValues.generate(day.slots(), t -> lastDayKw[onTheClock(day.slotStart(t))]);
  }

  SlotValues learningKw() {
    return SlotValues.of(learningKw);
  }

  String asset() {
    return agent.settings().asset();
  }

  Building building() {
    return agent.settings().building();
  }

  SimulatedAsset home() {
    return home;
  }

  SimulatedAsset twin() {
    return twin;
  }

  private int onTheClock(Instant time) {
    return LocalTime.ofInstant(time, zone).toSecondOfDay() / Slots.SECONDS;
  }
}
