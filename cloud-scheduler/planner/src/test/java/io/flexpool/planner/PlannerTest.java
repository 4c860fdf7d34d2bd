package io.flexpool.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlannerTest {
  private static final Settings EXACT =
      new Settings(Settings.Method.MILP, 0, Duration.ofSeconds(60), Dispatch.PROPORTIONAL);

  @Property(tries = 400, seed = "11")
  void smallPlansEqualTheBestOfAllSchedules(
      @ForAll Random random, @ForAll Dispatch dispatch, @ForAll boolean auto) {
    Case small = Case.random(random, random.nextInt(5), 3 + random.nextInt(4), 3);
    int sign = small.maximises() ? -1 : 1;
    double[] best = {Double.POSITIVE_INFINITY};
    small.enumerate((objective, activations) -> best[0] = Math.min(best[0], sign * objective));

    Outcome outcome =
        Planner.plan(
            small.assets(),
            small.request(),
            new Settings(
                auto ? Settings.Method.AUTO : EXACT.method(), 0, EXACT.timeLimit(), dispatch));

    if (best[0] == Double.POSITIVE_INFINITY) {
      assertThat(outcome)
          .isInstanceOfSatisfying(
              Outcome.NotMet.class,
              notMet -> {
                assertThat(notMet.proved()).isTrue();
                assertThat(notMet.shortfalls()).isNotEmpty();
              });
      return;
    }
    Plan plan = ((Outcome.Planned) outcome).plan();
    small.assertValid(plan);
    assertThat(plan.objective()).isCloseTo(sign * best[0], within(1e-5));
    assertThat(plan.bound()).isCloseTo(sign * best[0], within(1e-5));
    if (small.request() instanceof Request.Peak && !auto) {
      small.enumerate(
          (objective, activations) -> {
            if (objective <= best[0] + 1e-9) {
              assertThat(plan.activations().size()).isLessThanOrEqualTo(activations);
            }
          });
    }
  }

  @Test
  void anActivationSpansExactlyItsDuration() {
    assertThat(follow(1, Examples.block(96, 10, 22, -1), 0)).isInstanceOf(Outcome.Planned.class);
    Outcome.NotMet tooLong = (Outcome.NotMet) follow(1, Examples.block(96, 10, 23, -1), 0);
    assertThat(tooLong.shortfalls()).singleElement().extracting(Shortfall::shortKw).isEqualTo(1.0);
  }

  @Test
  void theMarginAppliesOnlyWhereThereIsARequest() {
    Plan plan = ((Outcome.Planned) follow(5, Examples.block(96, 10, 22, -2), 0.5)).plan();
    assertThat(plan.activations()).hasSize(3);
  }

  @Test
  void anUnmetRequestNamesEachSlotAndAmount() {
    Outcome.NotMet notMet = (Outcome.NotMet) follow(2, Examples.block(96, 40, 42, 5), 0);
    assertThat(notMet.proved()).isTrue();
    assertThat(notMet.shortfalls())
        .containsExactly(new Shortfall(40, 5, 2), new Shortfall(41, 5, 2));
  }

  @ParameterizedTest
  @EnumSource(Settings.Method.class)
  void aTimeLimitThatIsTooShortStillGivesAValidPlan(Settings.Method method) {
    List<Flexibility> assets = Case.random(new Random(3), 300, 96, 12).assets();
    Case large =
        new Case(
            assets,
            new Request.Peak(SlotValues.generate(96, t -> 500 + 100 * Math.sin(t / 15.0)), 400));
    Settings hurried = new Settings(method, 0, Duration.ofMillis(1), Dispatch.PROPORTIONAL);
    Plan plan = ((Outcome.Planned) Planner.plan(assets, large.request(), hurried)).plan();
    large.assertValid(plan);
    assertThat(plan.objective()).isBetween(plan.bound(), 590.0);
  }

  @Test
  void dispatchSharesByEnvelopeOrEvenly() {
    List<Flexibility> assets =
        DoubleStream.of(1, 3, 4)
            .mapToObj(
                kw ->
                    new Flexibility(
                        "a" + kw,
                        SlotValues.of(5),
                        List.of(new Envelope(1, SlotValues.of(-kw), SlotValues.of(0)))))
            .toList();
    Request request = new Request.Follow(SlotValues.of(-6), 2, false);
    Function<Dispatch, List<Double>> offsets =
        rule ->
            ((Outcome.Planned)
                    Planner.plan(
                        assets, request, new Settings(EXACT.method(), 0, EXACT.timeLimit(), rule)))
                .plan().activations().stream().map(a -> a.offsetsKw().get(0)).toList();
    assertThat(offsets.apply(Dispatch.PROPORTIONAL)).containsExactly(-0.75, -2.25, -3.0);
    assertThat(offsets.apply(Dispatch.LEAST_SQUARES)).containsExactly(-1.0, -2.5, -2.5);
  }

  private static Outcome follow(int assets, SlotValues requestKw, double marginKw) {
    List<Flexibility> pool =
        IntStream.range(0, assets)
            .mapToObj(i -> Examples.offer("a" + i, Examples.DAY).flexibility())
            .toList();
    return Planner.plan(pool, new Request.Follow(requestKw, marginKw, false), EXACT);
  }
}
