package io.flexpool.simulator.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Agent;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.World;
import io.flexpool.simulator.scenario.WorldOptions;
import io.flexpool.stack.Resources;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** Real agents behind two stations, on the running service and its broker. */
@Tag("slow")
class FeedbackIT {
  @CommandLine.Command
  static final class Options {
    @Mixin WorldOptions world = new WorldOptions(WorldOptions.Homes.PAPER, 6, 6);
  }

  private final List<Gateway> gateways = new ArrayList<>();
  private List<Member> members;
  private Aggregator aggregator;
  private Instant now;

  @Test
  void aSuddenRiseLowersTheHomesOfItsStationAloneUntilTheReadingsStop() throws Exception {
    World world =
        CommandLine.populateCommand(new Options(), "--drive", "power_limit")
            .world
            .toWorld(Scenario.Objective.PEAK, 1, WorldOptions.Source.BUILT_IN);
    now = DemoRun.joinTime(world.scenario());
    try (Resources resources = new Resources()) {
      LocalStack stack = LocalStack.start(resources, now);
      members = world.homes().parallelStream().map(home -> new Member(home, world, now)).toList();
      aggregator = new Aggregator(stack.awaitApi(), world.scenario().firstDay().zone(), 0.9);
      aggregator.addStation("north", 30);
      aggregator.addStation("south", 30);
      for (int i = 0; i < members.size(); i++) {
        gateways.add(
            members
                .get(i)
                .connect(
                    aggregator.enrol(
                        members.get(i).asset(), GridMeters.stationOf(i), stack.broker().url()),
                    Aggregator.POOL));
      }
      resources.<AutoCloseable>add(() -> () -> gateways.parallelStream().forEach(Gateway::close));
      await().until(() -> gateways.stream().allMatch(Gateway::flush));
      step(10, 10);
      assertThat(lowered()).isEmpty();

      // A gateway subscribes to feedback a moment after it has connected, so the rise lasts until
      // all have heard.
      await()
          .atMost(Duration.ofMinutes(2))
          .until(
              () -> {
                step(60, 10);
                return lowered().size() == 3;
              });
      step(60, 10);
      step(60, 10);
      assertThat(lowered()).containsExactly(0, 2, 4);
      assertThat(IntStream.of(0, 2, 4).mapToDouble(i -> members.get(i).home().powerKw()).sum())
          .isLessThan(0.1);
      assertThat(IntStream.of(0, 2, 4).mapToDouble(i -> members.get(i).twin().powerKw()).sum())
          .isGreaterThan(1);
      assertThat(IntStream.of(1, 3, 5))
          .allMatch(i -> gateways.get(i).command().equals(Command.NORMAL));

      for (int step = 0; step < 3; step++) {
        step(Double.NaN, Double.NaN);
      }
      assertThat(gateways).allMatch(gateway -> gateway.command().equals(Command.NORMAL));
      assertThat(IntStream.of(0, 2, 4).mapToDouble(i -> members.get(i).home().powerKw()).sum())
          .isGreaterThan(1);
    }
  }

  /** Five minutes pass, and each station's meter sends its load unless that is NaN. */
  private void step(double northKw, double southKw) throws Exception {
    members.forEach(Member::step);
    now = now.plus(House.STEP);
    aggregator.setClock(now);
    if (!Double.isNaN(northKw + southKw)) {
      aggregator.addReading("south", now, southKw);
      aggregator.addReading("north", now, northKw);
      Thread.sleep(500);
    }
    gateways.forEach(Gateway::cycle);
  }

  private List<Integer> lowered() {
    return IntStream.range(0, gateways.size())
        .filter(i -> gateways.get(i).ask(Agent::isLoweredByFeedback))
        .boxed()
        .toList();
  }
}
