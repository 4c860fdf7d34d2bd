package io.flexpool.planner.cli;

import io.flexpool.cli.Commands;
import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Planner;
import io.flexpool.planner.Settings;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.planner.io.EnvelopeFile;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.series.SlotValues;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;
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

  @Option(names = "--json", description = "Print one JSON document.")
  boolean json;

  int run(Path seriesFile, Function<SlotValues, Request> toRequest) {
    Checks.within("--gap", gap, 0, 1);
    Checks.within("--time-limit", timeLimitSeconds, 0.001, 86_400);
    Settings settings =
        new Settings(method, gap, Duration.ofMillis(Math.round(timeLimitSeconds * 1000)), dispatch);

    PlanInput input = new PlanInput(seriesFile, toRequest, skipBad);
    int entries = EnvelopeFile.read(envelopes, input);
    PrintWriter err = spec.commandLine().getErr();
    input.refusals().forEach(refusal -> err.println("skipped " + refusal.getMessage()));
    PlanInput.Day day = input.day();
    Outcome outcome = Planner.plan(day.fleet().build(), day.request(), settings);

    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      OutcomeJson.write(outcome)
          .put("start", day.start())
          .put("refused", input.refusals(), Planning::toJson)
          .print(out);
    } else {
      new Summary(out, day.start(), day.zone())
          .print(outcome, day.request(), entries - input.refusals().size());
    }
    if (outcome instanceof Outcome.NotMet notMet) {
      if (json) {
        err.println(notMet.explanation());
      }
      return Commands.NOT_MET;
    }
    return Commands.DONE;
  }

  private static JsonBuilder toJson(BadInputException refusal) {
    return new JsonBuilder().put("cause", refusal.fault()).put("detail", refusal.getMessage());
  }
}
