package io.flexpool.simulator.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Decision;
import io.flexpool.agent.control.Steering;
import io.flexpool.agent.control.Task;
import io.flexpool.agent.history.History;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.message.Activation;
import io.flexpool.message.Setpoints;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.house.HouseParameters;
import io.flexpool.simulator.house.SimulatedHome;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.world.Climate;
import io.flexpool.simulator.world.Site;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComfortGuardTest {
  @Test
  void aLeadThatReachesTheBandDoesNotCostTheMainPhase() {
    LocalDay day = Examples.DAY;
    Steering steering = new Steering(new Building(Scenario.COMFORT, 4), 0.2, true, null);
    Optional<Task> task =
        Optional.of(
            new Task(
                new Activation(
                    day.start(), SlotValues.of(1, 1, -1, -1, -1), SlotValues.constant(5, 2)),
                false));
    Baseline flat =
        new Baseline(
            new Series(day.start(), SlotValues.constant(5, 2)),
            new Series(day.start(), SlotValues.constant(5, 0.4)));

    assertThat(steering.decide(day.slotStart(0), 23.95, null, task, flat))
        .isEqualTo(new Decision(Command.NORMAL, null));
    assertThat(steering.decide(day.slotStart(1), 23.7, null, task, flat))
        .isEqualTo(new Decision(Command.NORMAL, null));
    assertThat(steering.decide(day.slotStart(2), 23.6, null, task, flat).command())
        .isEqualTo(new Command.Track(1, -1));
  }

  /** The guard is the last line of defence, so it must hold against any setpoints at all. */
  @ParameterizedTest
  @CsvSource({
    "2.77, 0.5, -100",
    "2.77, 0.5, 100",
    "2.77, 0.2, -100",
    "2.77, 0.2, 100",
    "11, 0.3, -100"
  })
  void recklessSetpointsDoNotTakeAHouseOutOfItsComfortBand(
      double capacity, double conductance, double offsetKw) {
    LocalDay day = Examples.DAY;
    HouseParameters house = new HouseParameters("h", capacity, conductance, 10 * conductance, 4.2);
    SimulatedHome home =
        new SimulatedHome(house, Climate.generate(Site.LAUSANNE, day.plusDays(-2), 4, 1));
    SteppedClock clock = new SteppedClock(day.plusDays(-2).start());
    Agent agent =
        new Agent(
            AgentSettings.defaults("h", new Building(Scenario.COMFORT, house.maxPowerKw())),
            new History(),
            clock);
    agent.onSetpoints(
        new Setpoints(
            "h",
            1,
            clock.instant(),
            List.of(
                new Activation(
                    day.start(), SlotValues.constant(96, offsetKw), SlotValues.constant(96, 1)))));

    DoubleSummaryStatistics indoorC = new DoubleSummaryStatistics();
    while (clock.instant().isBefore(day.end())) {
      home.apply(agent.step(home.read()));
      home.step(clock.instant());
      clock.set(clock.instant().plus(House.STEP));
      indoorC.accept(home.indoorC());
    }

    assertThat(indoorC.getMin()).isBetween(19.0, offsetKw < 0 ? 19.8 : 21);
    assertThat(indoorC.getMax()).isBetween(offsetKw > 0 ? 23.2 : 21, 24.0);
  }
}
