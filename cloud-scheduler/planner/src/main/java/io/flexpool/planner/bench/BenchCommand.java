package io.flexpool.planner.bench;

import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Planner;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.planner.milp.Backend;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code flexpool bench}. */
@Command(
    name = "flexpool bench",
    sortOptions = false,
    showDefaultValues = true,
    description = "Time the planner, and OR-Tools' back ends on the same instances.")
public final class BenchCommand implements Callable<Integer> {
  private static final int WARM_UP_RUNS = 60;
  private static final int REPEATED_UP_TO = 10_000;
  private static final int MAX_OFFERS = 100_000;

  @Spec CommandSpec spec;

  @Option(
      names = "--sizes",
      split = ",",
      paramLabel = "N",
      description = "Numbers of assets. Whole offers go up to 100,000.")
  List<Integer> sizes = List.of(50, 100, 250, 500, 1000, 2000, 10_000, 100_000, 1_000_000);

  @Option(
      names = "--offers",
      split = ",",
      paramLabel = "FORM",
      description =
          "What the assets offer: envelopes, or whole offers that are planned and booked as the"
              + " service does: plain, shifts or stores (default: all, or envelopes with --sizes).",
      showDefaultValue = CommandLine.Help.Visibility.NEVER)
  List<Instances.Form> forms = List.of();

  @Option(names = "--problems", split = ",", paramLabel = "NAME")
  List<Instances.Kind> kinds = List.of(Instances.Kind.values());

  @Option(
      names = "--levels",
      split = ",",
      paramLabel = "X",
      description =
          "The peak target over the mean load. For self-consumption, higher means less PV.")
  List<Double> levels = List.of(1.0, 1.05, 1.1);

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "Instances for each size and level. Back ends, and sizes over 10,000, get one.")
  int draws = 3;

  @Option(
      names = "--gaps",
      split = ",",
      paramLabel = "SHARE",
      description = "Gaps to prove. Back ends get the first.")
  List<Double> gaps = List.of(0.01, 0.0005);

  @Option(
      names = "--backends",
      split = ",",
      arity = "0..1",
      paramLabel = "NAME",
      description = "Give the option without a value for none.")
  List<Backend> backends = List.of(Backend.values());

  @Option(
      names = "--backends-up-to",
      paramLabel = "N",
      description = "The largest size that back ends are given.")
  int backendsUpTo = 2000;

  @Option(names = "--cap", paramLabel = "SECONDS", description = "A back end's time.")
  double capSeconds = 10;

  @Option(
      names = "--envelopes",
      paramLabel = "FOLDER",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "Envelope files to draw from (default: ../shared/data/envelopes beside the checkout, or"
              + " generated ones).")
  @Nullable Path folder;

  @Option(names = "--json", description = "Print every run as one JSON document.")
  boolean json;

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new BenchCommand(), args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    sizes.forEach(size -> Checks.within("--sizes", size, 1, 10_000_000));
    levels.forEach(level -> Checks.within("--levels", level, 0.1, 10));
    gaps.forEach(gap -> Checks.within("--gaps", gap, 0, 1));
    Checks.within("--draws", draws, 1, 1000);
    Checks.within("--cap", capSeconds, 0.01, 86_400);
    Checks.require(folder == null || Files.isDirectory(folder), "--envelopes must be a folder");
    Path envelopes =
        folder != null
            ? folder
            : Path.of(System.getProperty("flexpool.home", "."), "../shared/data/envelopes");
    Instances instances = new Instances(envelopes);
    PrintWriter table = json ? spec.commandLine().getErr() : spec.commandLine().getOut();
    table.println(
        "Drawing from "
            + instances.origin()
            + ". Times are warm; a back end that hits the cap counts as the cap.\n");
    table.println(
        "offers     problem               size  solver  to gap %   median ms    worst ms  worst gap"
            + " %  proved  memory MB");
    if (forms.isEmpty()) {
      forms =
          spec.commandLine().getParseResult().hasMatchedOption("--sizes")
              ? List.of(Instances.Form.ENVELOPES)
              : List.of(Instances.Form.values());
    }
    List<Timing> all = new ArrayList<>();
    for (Instances.Form form : forms) {
      warmUp(instances, form);
      for (Instances.Kind kind : kinds) {
        for (int size : sizes) {
          if (form == Instances.Form.ENVELOPES || size <= MAX_OFFERS) {
            List<Timing> timings = time(instances, envelopes, form, kind, size);
            timings.stream()
                .collect(
                    Collectors.groupingBy(
                        each -> each.solver() + each.wantedGap(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(runs -> print(table, runs));
            all.addAll(timings);
          }
        }
      }
    }
    if (json) {
      spec.commandLine()
          .getOut()
          .println(
              new JsonBuilder()
                  .put("envelopes", instances.origin())
                  .put("runs", all, Timing::toJson));
    }
    return Commands.DONE;
  }

  private void warmUp(Instances instances, Instances.Form form) {
    int runs = form == Instances.Form.ENVELOPES ? WARM_UP_RUNS : WARM_UP_RUNS / 15;
    for (Instances.Kind kind : kinds) {
      DoubleFunction<Outcome.Planned> planner =
          planner(instances, new Instances.Key(form, kind, 2000, 1, -1));
      for (int run = 0; run < runs; run++) {
        var unused = planner.apply(run % 4 == 0 ? 0.001 : 0.01);
      }
    }
  }

  private List<Timing> time(
      Instances instances, Path envelopes, Instances.Form form, Instances.Kind kind, int size)
      throws IOException, InterruptedException {
    List<Timing> timings = new ArrayList<>();
    for (double level : levels) {
      for (int draw = 0; draw < (size > REPEATED_UP_TO ? 1 : draws); draw++) {
        timings.addAll(timeOurs(instances, new Instances.Key(form, kind, size, level, draw)));
      }
      for (Backend backend : size <= backendsUpTo ? backends : List.<Backend>of()) {
        timings.add(
            BackendRun.time(
                backend,
                envelopes,
                new Instances.Key(form, kind, size, level, 0),
                gaps.get(0),
                Duration.ofMillis(Math.round(1000 * capSeconds))));
      }
    }
    return timings;
  }

  private List<Timing> timeOurs(Instances instances, Instances.Key key) {
    double beforeMb = liveHeapMb();
    DoubleFunction<Outcome.Planned> planner = planner(instances, key);
    List<Timing> timings = new ArrayList<>();
    for (double gap : gaps) {
      Outcome.Planned outcome = planner.apply(gap);
      double[] millis = {outcome.solveTime().toNanos() / 1e6};
      if (millis[0] < 50) {
        millis =
            IntStream.range(0, 5)
                .mapToDouble(run -> planner.apply(gap).solveTime().toNanos() / 1e6)
                .sorted()
                .toArray();
      }
      double memoryMb;
      try {
        memoryMb = liveHeapMb() - beforeMb;
      } finally {
        Reference.reachabilityFence(planner);
      }
      timings.add(
          new Timing(key, "auto", gap, millis[millis.length / 2], outcome.plan().gap(), memoryMb));
    }
    return timings;
  }

  /**
   * Draws an instance, and returns what plans it to a gap. The time of offers includes their
   * bookings.
   */
  private static DoubleFunction<Outcome.Planned> planner(Instances instances, Instances.Key key) {
    DoubleFunction<Settings> settings =
        gap ->
            new Settings(Settings.Method.AUTO, gap, Duration.ofMinutes(10), Dispatch.PROPORTIONAL);
    if (key.form() == Instances.Form.ENVELOPES) {
      Instances.Instance instance = instances.draw(key);
      return gap ->
          (Outcome.Planned) Planner.plan(instance.fleet(), instance.request(), settings.apply(gap));
    }
    List<Offer> offers = instances.offers(key);
    Policy policy = new Policy(Policy.DEFAULT_CONFIDENCE, 0, 0, TrackRecord.NONE);
    return gap -> {
      long began = System.nanoTime();
      Outcome outcome =
          new PoolPlanner(
                  Offers.DAY, Offers.DAY.start(), List.of(), Map.of(), policy, settings.apply(gap))
              .plan(offers, Instances.request(key))
              .outcome();
      return new Outcome.Planned(
          ((Outcome.Planned) outcome).plan(), Duration.ofNanos(System.nanoTime() - began));
    };
  }

  private static double liveHeapMb() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed() / 1e6;
  }

  private static void print(PrintWriter out, List<Timing> runs) {
    Timing first = runs.get(0);
    double[] millis = runs.stream().mapToDouble(Timing::millis).sorted().toArray();
    double worstGap = runs.stream().mapToDouble(Timing::gap).max().orElseThrow();
    out.printf(
        Locale.ROOT,
        "%-9s  %-16s %9d  %-6s  %8.2f  %10.1f  %10.1f  %11s  %3d/%-2d  %9.0f%n",
        first.key().form(),
        first.key().kind(),
        first.key().size(),
        first.solver(),
        100 * first.wantedGap(),
        millis[millis.length / 2],
        millis[millis.length - 1],
        Double.isNaN(worstGap) ? "no plan" : Text.fixed(100 * worstGap, 3),
        runs.stream().filter(Timing::isProved).count(),
        runs.size(),
        runs.stream().mapToDouble(Timing::memoryMb).max().orElseThrow());
  }
}
