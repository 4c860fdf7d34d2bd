package io.flexpool.simulator.demo;

import io.flexpool.agent.gateway.Gateway;
import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.Checks;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.World;
import io.flexpool.simulator.scenario.WorldOptions;
import io.flexpool.stack.Resources;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code flexpool demo}. */
@Command(
    name = "flexpool demo",
    sortOptions = false,
    description =
        "Take a simulated pool through its days, with the real agent, broker, database and"
            + " service.")
public final class DemoCommand implements Callable<Integer> {
  private static final Duration WATCHABLE_STEP = Duration.ofMillis(80);

  // Held in a field, because the logging system forgets the level of a logger that nobody holds.
  private static final Logger LOG = Logger.getLogger("io.flexpool");

  @Spec CommandSpec spec;

  @Option(
      names = "--days",
      paramLabel = "N",
      description =
          "Run this many days at full speed, then end. Without it, a day takes about half a minute"
              + " until Ctrl-C.")
  @Nullable Integer days;

  @Option(
      names = "--objective",
      paramLabel = "NAME",
      description = "peak (default) or self-consumption.")
  Scenario.Objective objective = Scenario.Objective.PEAK;

  @Option(
      names = "--grid-operator",
      paramLabel = "PROTOCOL",
      description =
          "openadr or uftp: in place of the objective, a grid operator asks for 30%% less from"
              + " 17:00 to 19:00.")
  GridOperator.@Nullable Protocol protocol;

  @Mixin WorldOptions options = new WorldOptions(WorldOptions.Homes.FIELD, 50, 500);

  @Option(names = "--json", description = "Print the result as one JSON document.")
  boolean json;

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new DemoCommand(), args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Checks.require(
        objective != Scenario.Objective.COST,
        "--objective must be peak or self-consumption; for prices, run flexpool study cost");
    World world = options.toWorld(objective, days, WorldOptions.Source.BUILT_IN);
    double confidence = options.confidence();
    LOG.setLevel(Level.WARNING);
    List<DayResult> finished = new CopyOnWriteArrayList<>();
    try (Resources resources = new Resources()) {
      // Closed last, so the result is printed after the last day and also after Ctrl-C.
      resources.<AutoCloseable>add(
          () -> () -> print(new Results(world.scenario(), confidence, finished)));
      try {
        start(world, resources).run(finished::add);
      } catch (IOException e) {
        if (!resources.isClosing()) {
          throw e;
        }
      }
    }
    return Commands.DONE;
  }

  private DemoRun start(World world, Resources resources) throws IOException, InterruptedException {
    Scenario scenario = world.scenario();
    PrintWriter progress = spec.commandLine().getErr();
    Instant joinTime = DemoRun.joinTime(scenario);

    progress.println("Starting PostgreSQL, the broker and the service on loopback.");
    LocalStack stack = LocalStack.start(resources, joinTime);
    progress.println(
        "%s buildings are learning from %s simulated days."
            .formatted(scenario.houses().size(), Scenario.LEARNING_DAYS));
    List<Member> members =
        world.homes().parallelStream().map(home -> new Member(home, world, joinTime)).toList();
    Aggregator aggregator =
        new Aggregator(stack.awaitApi(), scenario.firstDay().zone(), options.confidence());
    progress.println(
        "Dashboard "
            + stack.service().url()
            + "  user demo, password "
            + aggregator.addUser("demo"));

    GridOperator grid = null;
    if (protocol != null) {
      grid =
          resources.<GridOperator>add(
              () ->
                  protocol == GridOperator.Protocol.UFTP
                      ? new UftpOperator(stack.service().url(), scenario.firstDay().zone())
                      : new OpenAdrOperator());
      aggregator.sign(grid.contract());
    }
    List<Gateway> gateways = new ArrayList<>();
    GridMeters meters =
        grid == null && objective == Scenario.Objective.PEAK && !world.isLoadGiven()
            ? new GridMeters(world, members, aggregator)
            : null;
    if (meters != null) {
      meters.setUp();
    }
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
      gateways.add(
          member.connect(
              aggregator.enrol(
                  member.asset(),
                  meters == null ? null : GridMeters.stationOf(i),
                  stack.broker().url()),
              Aggregator.POOL));
    }
    resources.<AutoCloseable>add(
        () ->
            () -> {
              LOG.setLevel(Level.OFF);
              gateways.parallelStream().forEach(Gateway::close);
            });
    gateways.forEach(Gateway::cycle);
    return new DemoRun(
        world,
        members,
        gateways,
        aggregator,
        grid,
        meters,
        progress,
        days == null ? WATCHABLE_STEP : Duration.ZERO);
  }

  private void print(Results results) {
    PrintWriter out = spec.commandLine().getOut();
    if (results.days().isEmpty()) {
      return;
    }
    if (json) {
      out.println(results.toJson());
    } else {
      results.print(out);
    }
    out.flush();
  }
}
