package io.flexpool.planner.cli;

import io.flexpool.cli.Commands;
import io.flexpool.cli.FileOptions;
import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Planner;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.Diary;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.planner.io.EnvelopeFile;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.planner.problem.Fleet;
import io.flexpool.planner.shifting.ShiftPlanner;
import io.flexpool.series.SlotValues;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
          "Use only the offers' envelopes, not their shifts with pre-heating and rebound.")
  boolean plain;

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

  int run(Path seriesFile, Function<SlotValues, Request> toRequest) {
    Checks.within("--gap", gap, 0, 1);
    Checks.within("--time-limit", timeLimitSeconds, 0.001, 86_400);
    Settings settings =
        new Settings(method, gap, Duration.ofMillis(Math.round(timeLimitSeconds * 1000)), dispatch);

    PlanInput input = new PlanInput(seriesFile, files.in(zone, date), toRequest, skipBad);
    int entries = EnvelopeFile.read(envelopes, input);
    PrintWriter err = spec.commandLine().getErr();
    input.refusals().forEach(refusal -> err.println("skipped " + refusal.getMessage()));
    PlanInput.Day day = input.day();
    Fleet fleet = day.fleet().build();
    List<Offer> offers = input.offers();
    boolean shifts =
        !plain
            && method != Settings.Method.MILP
            && offers.size() == fleet.size()
            && ShiftPlanner.applies(
                offers.stream().map(Offer::flexibility).toList(), day.request());
    Outcome outcome =
        shifts
            ? new Diary(offers.get(0).day(), day.start(), List.of(), Map.of())
                .plan(offers, day.request(), 0, settings)
                .outcome()
            : Planner.plan(fleet, day.request(), settings);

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
