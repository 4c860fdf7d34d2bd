package io.flexpool.simulator.study;

import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.Checks;
import io.flexpool.series.Series;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.ScenarioOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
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
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "OBJECTIVE", description = "peak or self-consumption.")
  Scenario.Objective objective = Scenario.Objective.PEAK;

  @Option(
      names = "--strategy",
      paramLabel = "NAME",
      description = "default, paper, greedy or none.")
  Setting.Strategy strategy = Setting.Strategy.DEFAULT;

  @Option(
      names = "--days",
      paramLabel = "N",
      description = "Days to plan, after 21 of learning (default: ${DEFAULT-VALUE}).")
  int days = 50;

  @Option(
      names = "--hours",
      paramLabel = "HOURS",
      description = "The duration of plain envelopes (default: ${DEFAULT-VALUE}).")
  double hours = 3;

  @Option(
      names = "--without",
      split = ",",
      paramLabel = "PART",
      description = "Leave out of the default: shifts, durations, lead, repair, rotation.")
  Set<Setting.Addition> without = Set.of();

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

  @Mixin ScenarioOptions options = new ScenarioOptions(100, 2000);

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Write slots.csv, result.json and report.html there.")
  @Nullable Path folder;

  @Option(names = "--json", description = "Print the result as one JSON document.")
  boolean json;

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new StudyCommand(), args));
  }

  @Override
  public Integer call() throws IOException {
    Checks.within("--tanks", tanks, 0, 2000);
    Checks.within("--batteries", batteries, 0, 2000);
    Checks.withinOrMissing("--pv-kwp", pvKwp, 0.01, 1e7);
    int durationSlots = OfferTerms.slotsOf("--hours", Checks.within("--hours", hours, 0.25, 14));
    Scenario scenario = options.toScenario(objective, days);
    Optional<Series> productionKw = Optional.ofNullable(productionFile).map(options::readPower);
    if (folder != null) {
      Files.createDirectories(folder);
    }
    PrintWriter progress = spec.commandLine().getErr();
    progress.println(
        "%s assets are learning from %s days."
            .formatted(scenario.houses().size() + tanks + batteries, Scenario.LEARNING_DAYS));
    Findings findings =
        new Study(
                new Setting(
                    scenario,
                    strategy,
                    durationSlots,
                    without,
                    tanks,
                    batteries,
                    productionKw,
                    pvKwp,
                    realistic,
                    options.seed()))
            .run(
                done -> {
                  if (done % 10 == 0 || done == days) {
                    progress.println("Day " + done + " of " + days);
                  }
                });

    if (folder != null) {
      Files.writeString(folder.resolve("slots.csv"), findings.toCsv());
      Files.writeString(folder.resolve("result.json"), findings.toJson() + "\n");
      Files.writeString(folder.resolve("report.html"), HtmlReport.of(findings));
      progress.println("Wrote " + folder.resolve("report.html"));
    }
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      findings.toJson().print(out);
    } else {
      out.println("\n" + findings.title() + "\n");
      findings
          .figures()
          .forEach(figure -> out.printf("  %-34s %s%n", figure.label(), figure.text()));
    }
    return Commands.DONE;
  }
}
