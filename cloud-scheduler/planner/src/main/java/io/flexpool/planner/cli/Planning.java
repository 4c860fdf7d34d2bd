package io.flexpool.planner.cli;

import io.flexpool.cli.Commands;
import io.flexpool.cli.FileOptions;
import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Planner;
import io.flexpool.planner.Settings;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.diary.PlainCost;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.planner.diary.internal.solving.SolverChoice;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.planner.io.EnvelopeFile;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.planner.problem.Goal;
import io.flexpool.series.ReadOptions;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options and the steps that all kinds of request share. */
final class Planning {
  @Spec(Spec.Target.MIXEE)
  CommandSpec spec;

  @Option(
      names = "--envelopes",
      required = true,
      paramLabel = "FILE",
      description = "Offers, or the paper's envelope format; plain or gzipped.")
  Path envelopes;

  @Option(
      names = "--skip-bad",
      description = "Plan without bad envelopes, and list them, instead of stopping.")
  boolean skipBad;

  @Option(
      names = "--plain",
      description =
          "Use only the offers' envelopes, not their stores and shifts with pre-heating and"
              + " rebound.")
  boolean plain;

  @Option(
      names = "--confidence",
      paramLabel = "P",
      description =
          "For stores and shifts: also state what will be delivered with this probability (default:"
              + " ${DEFAULT-VALUE}).")
  double confidence = Policy.DEFAULT_CONFIDENCE;

  @Option(names = "--solver", paramLabel = "NAME", description = "auto (default), fast or milp.")
  Settings.Method method = Settings.DEFAULT.method();

  @Option(
      names = "--gap",
      paramLabel = "SHARE",
      description = "Stop at this proved gap; 0.01 is one percent (default: 0.0005).")
  double gap = Settings.DEFAULT.gap();

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Return the best plan so far after this long (default: ${DEFAULT-VALUE}).")
  double timeLimitSeconds = (double) Settings.DEFAULT.timeLimit().toSeconds();

  @Option(
      names = "--dispatch",
      paramLabel = "RULE",
      description = "proportional (default) or least-squares.")
  Dispatch dispatch = Settings.DEFAULT.dispatch();

  @Option(
      names = "--day",
      paramLabel = "DATE",
      description = "The day to take from a longer series (default: that of the offers).")
  @Nullable LocalDate date;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "Of the day, and of times without an offset.")
  @Nullable ZoneId zone;

  @Mixin FileOptions files = new FileOptions();

  @Option(names = "--json", description = "Print one JSON document.")
  boolean json;

  int run(DaySeries series) {
    Checks.within("--gap", gap, 0, 1);
    Checks.within("--time-limit", timeLimitSeconds, 0.001, 86_400);
    Policy policy =
        new Policy(Policy.requireConfidence("--confidence", confidence), 0, 0, TrackRecord.NONE);
    Settings settings =
        new Settings(method, gap, Duration.ofMillis(Math.round(timeLimitSeconds * 1000)), dispatch);

    ReadOptions options = files.in(zone, date);
    PlanInput input =
        files.read(
            List.of(series.file()), options, file -> new PlanInput(series, file, options, skipBad));
    int entries = EnvelopeFile.read(envelopes, input);
    PrintWriter err = spec.commandLine().getErr();
    input.refusals().forEach(refusal -> err.println("skipped " + refusal.getMessage()));
    PlanInput.Day day = input.day();
    Checks.require(
        method != Settings.Method.MILP || RequestKind.of(day.request()).tariff().isEmpty(),
        "--solver milp is the paper's program, which knows no prices");
    Optional<PoolPlanner.Result> result =
        input
            .wholeOffers()
            .filter(unused -> !plain && method != Settings.Method.MILP)
            .map(
                offers ->
                    new PoolPlanner(
                            offers.get(0).day(), day.start(), List.of(), Map.of(), policy, settings)
                        .plan(offers, day.request()));
    Outcome outcome =
        result
            .map(each -> inFull(each.outcome(), day.request()))
            .orElseGet(() -> planEnvelopes(input, settings));

    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      result
          .filter(unused -> outcome instanceof Outcome.Planned)
          .map(each -> OutcomeJson.write(each, policy))
          .orElseGet(() -> OutcomeJson.write(outcome))
          .put("start", day.start())
          .put("refused", input.refusals(), Planning::toJson)
          .print(out);
    } else {
      new Summary(out, day.start(), day.zone())
          .print(outcome, day.request(), entries - input.refusals().size());
      result
          .filter(
              unused ->
                  outcome instanceof Outcome.Planned planned
                      && planned.plan().goal() != Goal.LOWEST_COST)
          .ifPresent(
              each ->
                  out.printf(
                      "%nFirm with a confidence of %s: %s kWh%n",
                      Text.number(confidence), Text.fixed(each.firmKw().absoluteKwh(), 1)));
    }
    if (outcome instanceof Outcome.NotMet notMet) {
      if (json) {
        err.println(notMet.explanation());
      }
      return Commands.NOT_MET;
    }
    List<Shortfall> shortfalls = ((Outcome.Planned) outcome).plan().shortfalls();
    if (!shortfalls.isEmpty()
        && RequestKind.of(day.request()).statusInPart() == Verdict.Status.NOT_MET) {
      err.println("The closest plan passes the limit in " + shortfalls.size() + " of the slots.");
      return Commands.NOT_MET;
    }
    return Commands.DONE;
  }

  private static Outcome planEnvelopes(PlanInput input, Settings settings) {
    Request request = input.day().request();
    return switch (SolverChoice.ofEnvelopes(request)) {
      case PAPER -> Planner.plan(input.day().fleet().build(), request, settings);
      case SHIFTS, COURSES -> PlainCost.plan(input.assets(), (Request.Cost) request, settings);
    };
  }

  private static JsonBuilder toJson(BadInputException refusal) {
    return new JsonBuilder().put("cause", refusal.fault()).put("detail", refusal.getMessage());
  }

  /** A request to follow in full has no plan that falls short. */
  private static Outcome inFull(Outcome outcome, Request request) {
    return RequestKind.of(request).isAllOrNothing()
            && outcome instanceof Outcome.Planned planned
            && !planned.plan().shortfalls().isEmpty()
        ? new Outcome.NotMet(false, planned.plan().shortfalls(), outcome.solveTime())
        : outcome;
  }
}
