package io.flexpool.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.bench.BenchCommand;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FastSolverTest {
  @Property(tries = 150, seed = "5")
  @Tag("slow")
  void plansAreValidAndNoBoundPassesTheExactOptimum(@ForAll Random random) {
    int slots = List.of(8, 8, 92, 100).get(random.nextInt(4));
    Case small = Case.random(random, 1 + random.nextInt(8), slots, slots == 8 ? 4 : 12);
    Outcome exact = plan(small, Settings.Method.MILP, 0);
    Outcome fast = plan(small, Settings.Method.FAST, Settings.DEFAULT.gap());

    if (exact instanceof Outcome.NotMet) {
      assertThat(fast).isInstanceOf(Outcome.NotMet.class);
    } else if (fast instanceof Outcome.NotMet notMet) {
      assertThat(notMet.proved())
          .as("a request that can be met is never said to be impossible")
          .isFalse();
    } else {
      Plan plan = ((Outcome.Planned) fast).plan();
      double optimum = ((Outcome.Planned) exact).plan().objective();
      int sign = small.maximises() ? -1 : 1;
      small.assertValid(plan);
      assertThat(sign * optimum)
          .isBetween(sign * plan.bound() - 1e-5, sign * plan.objective() + 1e-5);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2000, 10_000})
  void aLargePoolGetsTheSameValidPlanEachTimeWithItsGapProved(int size) {
    List<Flexibility> assets = Case.random(new Random(size), size, 100, 12).assets();
    SlotValues wave = SlotValues.generate(100, t -> size * Math.sin(t / 9.0));
    for (Request request :
        List.of(
            new Request.Peak(wave.map(kw -> 3 * size + kw), 3.0 * size),
            new Request.Follow(wave.map(kw -> kw / 3), 0, true),
            new Request.Follow(wave.map(kw -> kw / 3), 1, true))) {
      Case large = new Case(assets, request);
      Plan plan = ((Outcome.Planned) plan(large, Settings.Method.AUTO, 0.001)).plan();
      large.assertValid(plan);
      // The bound charges a slot's margin only in part, so it stays looser there.
      boolean hasMargin = request instanceof Request.Follow follow && follow.marginKw() > 0;
      assertThat(plan.gap()).isLessThanOrEqualTo(hasMargin ? 0.01 : 0.001);
      assertThat(((Outcome.Planned) plan(large, Settings.Method.AUTO, 0.001)).plan())
          .isEqualTo(plan);
    }
  }

  @Test
  void aTargetWithinReachIsMetWithFewAssets() {
    List<Flexibility> assets =
        IntStream.range(0, 3000)
            .mapToObj(i -> Examples.offer("a" + i, Examples.DAY).flexibility())
            .toList();
    Plan plan =
        ((Outcome.Planned)
                plan(
                    new Case(assets, new Request.Peak(Examples.block(96, 30, 54, 500), 400)),
                    Settings.Method.FAST,
                    0.0005))
            .plan();
    assertThat(plan.objective()).isCloseTo(400, within(1e-6));
    assertThat(plan.activations().size()).isBetween(200, 204);
  }

  @Test
  void pricesProveThatALargeRequestCannotBeMet() {
    List<Flexibility> assets =
        IntStream.range(0, 3000)
            .mapToObj(i -> Examples.offer("a" + i, Examples.DAY).flexibility())
            .toList();
    Outcome outcome =
        plan(
            new Case(assets, new Request.Follow(Examples.block(96, 30, 43, -1600), 0, false)),
            Settings.Method.FAST,
            0.0005);
    assertThat(((Outcome.NotMet) outcome).proved()).isTrue();
  }

  @Test
  void theBenchmarkTimesOursAndABackEndOnGeneratedEnvelopes(@TempDir Path empty) {
    Exit exit =
        Exit.command(
            new BenchCommand(),
            "--sizes",
            20,
            "--problems",
            "peak",
            "--levels",
            1.05,
            "--draws",
            1,
            "--gaps",
            0.02,
            "--backends",
            "cbc",
            "--envelopes",
            empty,
            "--json");
    assertThat(exit.json().list("runs", run -> run.text("solver") + " " + run.flag("proved")))
        .containsExactly("auto true", "cbc true");
  }

  @Test
  void theBenchmarkTimesWholeOffersToo(@TempDir Path empty) {
    Exit exit =
        Exit.command(
            new BenchCommand(),
            "--sizes",
            4,
            "--offers",
            "stores",
            "--problems",
            "peak",
            "--levels",
            1,
            "--draws",
            1,
            "--gaps",
            0.2,
            "--backends",
            "cbc",
            "--envelopes",
            empty,
            "--json");

    assertThat(
            exit.json()
                .list(
                    "runs",
                    run ->
                        run.text("offers") + " " + run.text("solver") + " " + run.flag("proved")))
        .containsExactly("stores auto true", "stores cbc true");
  }

  private static Outcome plan(Case each, Settings.Method method, double gap) {
    return Planner.plan(
        each.assets(),
        each.request(),
        new Settings(method, gap, Duration.ofSeconds(60), Dispatch.PROPORTIONAL));
  }
}
