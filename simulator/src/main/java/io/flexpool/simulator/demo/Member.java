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
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.house.HouseParameters;
import io.flexpool.simulator.house.SimulatedHome;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.time.Instant;

/** A building of the pool: a home with its agent, and a twin that nobody ever steers. */
final class Member {

  private final SteppedClock clock;
  private final SimulatedHome home;
  private final SimulatedHome twin;
  private final Agent agent;

  /** Lives through the days of learning up to {@code until}, without a broker. */
  Member(HouseParameters house, Scenario scenario, Instant until) {
    LocalDay first = scenario.day(-Scenario.LEARNING_DAYS);
    clock = new SteppedClock(first.start());
    home = new SimulatedHome(house, scenario.climate());
    twin = new SimulatedHome(house, scenario.climate());
    OfferTerms terms = OfferTerms.DEFAULT.withRisk(scenario.risk());
    AgentSettings settings =
        new AgentSettings(
            house.name(),
            new Building(Scenario.COMFORT, house.maxPowerKw()),
            terms,
            AgentSettings.DEFAULT_REBOUND_SHARE);
    agent = new Agent(settings, new History(), clock);

    // Nobody plans with the offers of these days.
    for (LocalDay day = first; clock.instant().isBefore(until); day = day.plusDays(1)) {
      agent.onForecast(new Forecast(day, clock.instant(), day.start(), scenario.forecast(day)));
      agent.takeOffer();
      while (clock.instant().isBefore(day.at(Scenario.FORECAST_TIME))) {
        home.apply(agent.step(home.read()));
        step();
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
    home.step(clock.instant());
    twin.step(clock.instant());
    clock.set(clock.instant().plus(House.STEP));
  }

  String asset() {
    return agent.settings().asset();
  }

  SimulatedHome home() {
    return home;
  }

  SimulatedHome twin() {
    return twin;
  }
}
