package io.flexpool.planner.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Offer;
import io.flexpool.planner.course.Aim;
import io.flexpool.planner.diary.Band;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.planner.diary.internal.objective.Scoring;
import io.flexpool.planner.milp.Backend;
import io.flexpool.planner.milp.MilpSolver;
import io.flexpool.planner.milp.OfferProgram;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Solution;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Times a back end in a process of its own: some overrun their time limit, or print to stdout. */
public final class BackendRun {
  private static final Duration GRACE = Duration.ofSeconds(2);

  private BackendRun() {}

  /** A run that has not proved its gap by the cap counts as the cap. */
  static Timing time(Backend backend, Path envelopes, Instances.Key key, double gap, Duration cap)
      throws IOException, InterruptedException {
    List<String> line =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path")));
    line.addAll(
        Stream.of(
                BackendRun.class.getName(),
                backend,
                envelopes,
                key.kind().name(),
                key.size(),
                key.level(),
                key.draw(),
                gap,
                cap.toMillis(),
                key.form().name())
            .map(String::valueOf)
            .toList());
    Process child =
        new ProcessBuilder(line).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    try (BufferedReader report = child.errorReader(UTF_8)) {
      String last =
          report
              .lines()
              .filter(text -> text.startsWith("{"))
              .reduce((a, b) -> b)
              .orElseThrow(() -> new IOException(backend + " gave no result"));
      JsonObject result = JsonSource.parseOwn(last);
      return new Timing(
          key,
          JsonBuilder.label(backend),
          gap,
          Math.min(result.number("ms"), (double) cap.toMillis()),
          result.numberOr("gap", Double.NaN),
          result.numberOr("memory_mb", Double.NaN));
    } finally {
      child.destroyForcibly().waitFor();
    }
  }

  public static void main(String[] args) {
    Instances.Key key =
        new Instances.Key(
            Instances.Form.valueOf(args[8]),
            Instances.Kind.valueOf(args[2]),
            Integer.parseInt(args[3]),
            Double.parseDouble(args[4]),
            Integer.parseInt(args[5]));
    Instances instances = new Instances(Path.of(args[1]));
    Backend backend = Backend.valueOf(args[0]);
    double gap = Double.parseDouble(args[6]);
    Duration cap = Duration.ofMillis(Long.parseLong(args[7]));
    ToDoubleFunction<Deadline> solver =
        key.form() == Instances.Form.ENVELOPES
            ? onEnvelopes(instances.draw(key), backend, gap)
            : onOffers(instances.offers(key), Instances.request(key), backend, gap);
    long began = System.nanoTime();
    var unused =
        CompletableFuture.runAsync(
            () -> finish(began, Double.NaN),
            CompletableFuture.delayedExecutor(cap.plus(GRACE).toMillis(), TimeUnit.MILLISECONDS));
    finish(began, solver.applyAsDouble(Deadline.in(cap)));
  }

  /**
   * Each returns what solves to a deadline and gives the gap. The native libraries are loaded by
   * then.
   */
  private static ToDoubleFunction<Deadline> onEnvelopes(
      Instances.Instance instance, Backend backend, double gap) {
    Problem problem = Problem.of(instance.fleet(), instance.request());
    MilpSolver solver = new MilpSolver(backend, gap);
    solver.solveOnce(problem, Deadline.in(Duration.ZERO));
    return deadline -> {
      Solution solution = solver.solveOnce(problem, deadline);
      return solution.schedule().activations() == 0
          ? Double.NaN
          : Goal.gap(problem.objective(solution.schedule()), solution.bound());
    };
  }

  private static ToDoubleFunction<Deadline> onOffers(
      List<Offer> offers, Request request, Backend backend, double gap) {
    SlotValues baselineKw = Band.baselineKw(offers, request.slots());
    Aim aim = Need.of(request, baselineKw).orElseThrow().pastMidnight(true).aim();
    Scoring scoring = RequestKind.of(request).scoring(baselineKw);
    DoubleUnaryOperator objective = shortfallKw -> scoring.score(shortfallKw, 0).objective();
    List<Flexibility> assets = offers.stream().map(Offer::flexibility).toList();
    OfferProgram.solve(List.of(), aim, false, backend, gap, Deadline.in(GRACE));
    return deadline -> {
      OfferProgram.Optimum optimum = OfferProgram.solve(assets, aim, false, backend, gap, deadline);
      return Goal.gap(
          objective.applyAsDouble(optimum.objective()), objective.applyAsDouble(optimum.bound()));
    };
  }

  private static void finish(long beganNanos, double gap) {
    System.err.println(
        new JsonBuilder()
            .put("ms", (System.nanoTime() - beganNanos) / 1e6)
            .put("gap", gap)
            .put("memory_mb", residentPeakMb()));
    System.exit(0);
  }

  private static double residentPeakMb() {
    try {
      return Files.readAllLines(Path.of("/proc/self/status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
          .findFirst()
          .orElse(Double.NaN);
    } catch (IOException notLinux) {
      return Double.NaN;
    }
  }
}
