package io.flexpool.simulator.study;

import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.diary.ControlGroup;
import io.flexpool.planner.load.BillingPeriod;
import io.flexpool.series.Series;
import io.flexpool.series.Weather;
import io.flexpool.simulator.house.Home;
import io.flexpool.simulator.house.SimulatedStore;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.World;
import io.flexpool.simulator.scenario.WorldOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code flexpool study}. */
@Command(
    name = "flexpool study",
    sortOptions = false,
    description =
        "Find out what a pool will deliver, with the deployed agent and planner in closed loop.")
public final class StudyCommand implements Callable<Integer> {
  private static final int USUAL_DAYS = 50;
  private static final int MAX_SEEDS = 30;

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "OBJECTIVE", description = "peak, self-consumption or cost.")
  Scenario.Objective objective = Scenario.Objective.PEAK;

  @Option(
      names = "--strategy",
      split = ",",
      paramLabel = "NAME",
      description =
          "default, or a yardstick: rule, ripple, foresight, paper, greedy or none. Several are"
              + " compared side by side.")
  List<Setting.Strategy> strategies = List.of(Setting.Strategy.DEFAULT);

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description =
          "Run so many seeds from --seed on, and give each figure with its range (default: 1).")
  int seeds = 1;

  @Option(
      names = "--days",
      paramLabel = "N",
      description = "Days to plan, after 21 of learning (default: 50, or all that are recorded).")
  @Nullable Integer days;

  @Option(
      names = "--hours",
      paramLabel = "HOURS",
      description = "The duration of plain envelopes (default: ${DEFAULT-VALUE}).")
  double hours = 3;

  @Option(
      names = "--without",
      split = ",",
      paramLabel = "PART",
      description =
          "Leave out of the default: store, shifts, durations, lead, repair, rotation, feedback.")
  Set<Setting.Addition> without = Set.of();

  @Option(
      names = "--billing-period",
      paramLabel = "PERIOD",
      description =
          "Whose peak is paid for: day or month (default: month with a peak charge, or else day).")
  @Nullable BillingPeriod period;

  @Option(
      names = "--stations",
      paramLabel = "N",
      description =
          "Deal the homes out in turn to so many stations, each with a limit on its load.")
  int stations;

  @Option(
      names = "--station-limit-share",
      paramLabel = "SHARE",
      description =
          "Each limit, as a share of the highest slot of that station's twins (default: 0.9).")
  @Nullable Double stationLimitShare;

  @Option(
      names = "--realistic",
      description =
          "Add forecast errors, sensor noise, random gains, tracking errors, and 5%% of gateways"
              + " dropping out each day.")
  boolean realistic;

  @Option(names = "--tanks", paramLabel = "N", description = "Hot-water tanks to add to the pool.")
  int tanks;

  @Option(
      names = "--batteries",
      paramLabel = "N",
      description = "Home batteries to add to the pool.")
  int batteries;

  @Option(
      names = {"--production", "--pv"},
      paramLabel = "FILE",
      description = "The pool's PV power, on the weather's dates.")
  @Nullable Path productionFile;

  @Option(
      names = "--pv-kwp",
      paramLabel = "KWP",
      description =
          "The pool's PV rating (default: such that 39.1%% is used without flexibility, as in the"
              + " paper).")
  double pvKwp = Double.NaN;

  @Option(
      names = "--control-percent",
      paramLabel = "PERCENT",
      description =
          "Leave this share of the homes alone each day, in turn, and estimate the effect from"
              + " them.")
  double controlPercent;

  @Option(
      names = "--simulator",
      paramLabel = "\"PROGRAM ARGS\"",
      description = "Simulate each home, and its twin, with a program of your own.")
  @Nullable String simulator;

  @Option(
      names = "--simulator-timeout",
      paramLabel = "SECONDS",
      description = "How long that program may take over one step (default: ${DEFAULT-VALUE}).")
  double simulatorSeconds = 30;

  @Option(
      names = "--recorded",
      paramLabel = "FOLDER",
      description = "Replay measured homes, a history file each, under a simulated response.")
  @Nullable Path recorded;

  @Mixin TariffOptions tariff = new TariffOptions();
  @Mixin CaseOptions business = new CaseOptions();
  @Mixin RippleSchedule.Options ripple = new RippleSchedule.Options();

  @Mixin WorldOptions options = new WorldOptions(WorldOptions.Homes.PAPER, 100, 2000);

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description =
          "Write slots.csv, homes.csv, result.json, report.html and any stations.csv there.")
  @Nullable Path folder;

  @Option(names = "--json", description = "Print the result as one JSON document.")
  boolean json;

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new StudyCommand(), args));
  }

  @Override
  public Integer call() throws IOException {
    Checks.within("--seeds", seeds, 1, MAX_SEEDS);
    Checks.require(
        Set.copyOf(strategies).size() == strategies.size(), "--strategy names one strategy twice");
    long firstSeed = options.scenario().seed();
    List<Setting> first = settings();
    Assumptions assumptions =
        new Assumptions(
            first.get(0),
            strategies,
            options.describe(first.get(0).world()),
            Optional.ofNullable(tariff.pricesFile));
    OutFolder files = folder == null ? null : new OutFolder(folder);

    List<Summary> runs = new ArrayList<>();
    for (int i = 0; i < seeds; i++) {
      options.scenario().useSeed(firstSeed + i);
      for (Setting setting : i == 0 ? first : settings()) {
        StudyResult result = run(setting, runs.size() + 1);
        runs.add(Summary.of(result));
        if (files != null) {
          files.add(result);
        }
      }
    }

    Comparison comparison = new Comparison(runs);
    if (files != null) {
      spec.commandLine().getErr().println("Wrote " + files.finish(comparison, assumptions));
    }
    if (json) {
      comparison.toJson().print(spec.commandLine().getOut());
    } else {
      TextReport.print(comparison, assumptions, spec.commandLine().getOut());
    }
    return Commands.DONE;
  }

  /** One for each strategy, with the present seed. */
  private List<Setting> settings() {
    Checks.within("--tanks", tanks, 0, 2000);
    Checks.within("--batteries", batteries, 0, 2000);
    Checks.withinOrMissing("--pv-kwp", pvKwp, 0.01, 1e7);
    int durationSlots = OfferTerms.slotsOf("--hours", Checks.within("--hours", hours, 0.25, 14));
    ControlGroup.requirePercent("--control-percent", controlPercent);
    World world = world();
    Contract contract = tariff.toContract(world.scenario(), options.scenario());
    Checks.require(
        !(runs(Setting.Strategy.PAPER) || runs(Setting.Strategy.GREEDY))
            || (objective != Scenario.Objective.COST && contract.limit().isEmpty()),
        "the strategies paper and greedy know neither prices nor limits");
    Checks.require(
        !runs(Setting.Strategy.RULE) || objective == Scenario.Objective.COST,
        "--strategy rule follows prices, so it needs the objective cost");
    Optional<Series> productionKw =
        Optional.ofNullable(productionFile).map(options.scenario()::readPower);
    return strategies.stream()
        .map(
            strategy ->
                new Setting(
                    world,
                    strategy,
                    durationSlots,
                    without,
                    productionKw,
                    pvKwp,
                    options.confidence(),
                    controlPercent / 100,
                    contract,
                    Objects.requireNonNullElse(
                        period,
                        contract.peakChargePerKw() > 0 ? BillingPeriod.MONTH : BillingPeriod.DAY),
                    layout(world),
                    ripple.toSchedule(runs(Setting.Strategy.RIPPLE)),
                    business.toTerms(world.scenario().days(), stations)))
        .toList();
  }

  private boolean runs(Setting.Strategy strategy) {
    return strategies.contains(strategy);
  }

  private StudyResult run(Setting setting, int number) throws IOException {
    PrintWriter progress = spec.commandLine().getErr();
    if (seeds * strategies.size() > 1) {
      progress.println(
          "Run %s of %s: strategy %s, seed %s"
              .formatted(
                  number,
                  seeds * strategies.size(),
                  JsonBuilder.label(setting.strategy()),
                  setting.world().seed()));
    }
    progress.println(
        "%s assets are learning from %s days."
            .formatted(setting.world().homes().size(), Scenario.LEARNING_DAYS));
    int dayCount = setting.scenario().days();
    try {
      return Study.run(
          setting,
          done -> {
            if (done % 10 == 0 || done == dayCount) {
              progress.println("Day " + done + " of " + dayCount);
            }
          });
    } catch (UncheckedIOException e) {
      throw new IOException(Objects.requireNonNull(e.getCause()).getMessage(), e);
    }
  }

  private StudyStation.Layout layout(World world) {
    Checks.within("--stations", stations, 0, world.homes().size());
    Checks.require(
        stations > 0 || stationLimitShare == null, "--station-limit-share needs --stations");
    Checks.require(
        stations == 0 || !runs(Setting.Strategy.FORESIGHT),
        "--strategy foresight knows no stations");
    return new StudyStation.Layout(
        stations,
        Checks.within(
            "--station-limit-share", Objects.requireNonNullElse(stationLimitShare, 0.9), 0.1, 10));
  }

  private World world() {
    Checks.within("--simulator-timeout", simulatorSeconds, 0.5, 86_400);
    Checks.require(
        simulator == null || !runs(Setting.Strategy.FORESIGHT),
        "--strategy foresight must know the true houses, which only your --simulator does");
    Home.Program program =
        simulator == null
            ? null
            : new Home.Program(
                Words.of("--simulator", simulator),
                Duration.ofMillis(Math.round(1000 * simulatorSeconds)));
    World world =
        options.toWorld(
            objective,
            days == null && recorded == null ? Integer.valueOf(USUAL_DAYS) : days,
            new WorldOptions.Source(program, recorded, realistic));
    ZoneId zone = world.scenario().firstDay().zone();
    Weather weather = world.scenario().climate().weather();
    return world.with(
        IntStream.range(0, tanks + batteries)
            .mapToObj(
                i ->
                    i < tanks
                        ? Home.store("store-tank-" + i, () -> SimulatedStore.tank(zone), weather)
                        : Home.store(
                            "store-battery-" + i, () -> SimulatedStore.battery(zone), weather))
            .toList());
  }
}
