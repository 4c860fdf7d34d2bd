package io.flexpool.planner.diary;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.Shift;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.course.Aim;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.planner.diary.internal.objective.Tariff;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.planner.milp.Backend;
import io.flexpool.planner.milp.OfferProgram;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Small plans of each kind, beside OR-Tools' optimum of the same offers. */
class ReferenceTest {
  private static final LocalDay DAY = Examples.DAY;
  private static final int HORIZON = 96 + Course.AFTER_SLOTS;
  private static final SlotValues ZERO = SlotValues.constant(96, 0);
  private static final Settings SETTINGS =
      new Settings(Settings.Method.FAST, 0.0001, Duration.ofHours(1), Dispatch.PROPORTIONAL);

  enum Kind {
    PEAK,
    SELF_CONSUMPTION,
    FOLLOW,
    LIMIT,
    COST
  }

  @ParameterizedTest
  @EnumSource
  void storesComeCloseAndTheirBoundHolds(Kind kind) {
    assertThat(shareOfOptimum(kind, ReferenceTest::store)).isBetween(0.85, 1.001);
  }

  @ParameterizedTest
  @EnumSource
  void shiftsComeCloseAndTheirBoundHolds(Kind kind) {
    assertThat(shareOfOptimum(kind, ReferenceTest::shifts)).isBetween(0.85, 1.001);
  }

  @Test
  void aSampledPoolDoesAsWellForEachHomeAsASmallOne() {
    Random random = new Random(1);
    List<Flexibility> kinds = IntStream.range(0, 100).mapToObj(i -> store("a", random)).toList();
    IntToDoubleFunction cutKw =
        copies -> {
          List<Offer> offers =
              IntStream.range(0, 100 * copies)
                  .mapToObj(i -> offer("home-" + i, kinds.get(i % 100)))
                  .toList();
          SlotValues loadKw =
              SlotValues.generate(
                  96, t -> copies * (400 + 200 * Math.sin(Math.PI * (t - 30) / 60)));
          return (loadKw.max()
                  - plan(offers, new Request.Peak(loadKw, 0.5 * loadKw.max())).objective())
              / copies;
        };

    assertThat(cutKw.applyAsDouble(40)).isGreaterThan(0.95 * cutKw.applyAsDouble(1)).isPositive();
  }

  /** What the plans gain over doing nothing, as a share of what the optimum gains. */
  private static double shareOfOptimum(Kind kind, BiFunction<String, Random, Flexibility> maker) {
    double reached = 0;
    double possible = 0;
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      List<Flexibility> assets =
          IntStream.range(0, 6).mapToObj(i -> maker.apply("home-" + i, random)).toList();
      Request request = request(kind, random);
      SlotValues baselineKw = SlotValues.constant(96, 12);
      Plan plan = plan(assets.stream().map(asset -> offer(asset.asset(), asset)).toList(), request);
      Aim aim = aim(request, baselineKw);
      double least =
          OfferProgram.solve(
                  assets,
                  aim,
                  kind == Kind.COST,
                  Backend.SCIP,
                  1e-4,
                  Deadline.in(Duration.ofMinutes(5)))
              .objective();
      SlotValues idleKw = aim.lackKw(SlotValues.constant(HORIZON, 0)).map(kw -> Math.max(kw, 0));
      double idle = aim.worstSlot() ? idleKw.max() : idleKw.stream().sum();
      DoubleUnaryOperator gain =
          objective ->
              switch (kind) {
                case COST -> -objective;
                case PEAK -> ((Request.Peak) request).loadKw().max() - objective;
                default -> objective / Slots.HOURS;
              };

      // Offsets are booked in whole watts.
      assertThat(gain.applyAsDouble(plan.bound()))
          .as("seed %s", seed)
          .isGreaterThan(idle - least - 0.02);
      plan.activations()
          .forEach(each -> check(each, assets.get(Integer.parseInt(each.asset().substring(5)))));
      reached += gain.applyAsDouble(plan.objective());
      possible += idle - least;
    }

    return reached / possible;
  }

  /** Stores are replayed in {@link PoolPlannerTest}. */
  private static void check(Assignment activation, Flexibility asset) {
    SlotValues kw = activation.offsetsKw();
    assertThat(
            asset.store() != null
                || asset.shifts().stream()
                    .anyMatch(
                        shift -> {
                          int start = activation.startSlot() + shift.leadSlots();
                          double mainKw = kw.getOrMissing(shift.leadSlots());
                          double share = mainKw / shift.kw().getOrMissing(start);
                          return share > 0
                              && share <= 1 + 1e-9
                              && shift.offsetsKw(start, mainKw).equals(kw);
                        }))
        .as("%s is one of its shifts", activation)
        .isTrue();
  }

  private static Aim aim(Request request, SlotValues baselineKw) {
    if (request instanceof Request.Cost cost) {
      SlotValues none = SlotValues.constant(HORIZON, Double.NEGATIVE_INFINITY);
      return new Aim(new Tariff(cost).prices(), 0, none.map(kw -> 1), none, false, 0);
    }
    Aim asked = RequestKind.of(request).literal(baselineKw);
    return Aim.ofLack(
        SlotValues.generate(HORIZON, t -> asked.direction().get(t % 96)),
        SlotValues.generate(
            HORIZON, t -> t < 96 ? asked.needKw().get(t) : Double.NEGATIVE_INFINITY),
        request instanceof Request.Peak);
  }

  /** Each asks for more than the pool has, and leaves the night quiet. */
  private static Request request(Kind kind, Random random) {
    int centre = random.nextInt(36, 60);
    double width = random.nextDouble(6, 12);
    SlotValues hump = SlotValues.generate(96, t -> Math.exp(-Math.pow((t - centre) / width, 2)));
    return switch (kind) {
      case PEAK -> new Request.Peak(hump.map(x -> 20 + 30 * x), 32);
      case SELF_CONSUMPTION -> new Request.SelfConsumption(hump.map(x -> 40 * x));
      case FOLLOW -> new Request.Follow(hump.map(x -> x > 0.1 ? -12 * x : 0), 0, true);
      case LIMIT -> new Request.Limit(hump.map(x -> x > 0.1 ? 12 - 12 * x : Double.NaN));
      case COST -> new Request.Cost(hump.map(x -> 80 + 200 * x), "EUR", 0, 0, 0, ZERO);
    };
  }

  /** With no rebound and levers that take any power, the reference is exact but for activations. */
  private static Flexibility store(String name, Random random) {
    Lever any = new Lever(false, 100, 1, Lever.UNLIMITED, 0);
    Function<Double, Store.Side> side =
        kwh -> {
          SlotValues limitKwh = SlotValues.constant(96, kwh);
          return new Store.Side(any, SlotValues.constant(96, kwh < 0 ? 0 : 4), limitKwh, limitKwh);
        };
    Flexibility plain = Examples.offer(name, DAY).flexibility();
    return new Flexibility(
        name,
        plain.baselineKw(),
        plain.envelopes(),
        List.of(),
        new Store(
            new Dynamics(random.nextDouble(0.01), 0, 0, random.nextDouble(0.85, 1), 0),
            Charge.NONE,
            0,
            96,
            SlotValues.constant(96, 4),
            side.apply(-random.nextDouble(0.5, 2)),
            side.apply(random.nextDouble(1, 4))));
  }

  private static Flexibility shifts(String name, Random random) {
    Flexibility plain = Examples.offer(name, DAY).flexibility();
    List<Shift> shifts = new ArrayList<>();
    for (int direction = -1; direction <= 1; direction += 2) {
      int slots = random.nextInt(6, 14);
      double kw = direction * random.nextDouble(0.5, 2);
      shifts.add(
          new Shift(
              0,
              0,
              slots,
              16,
              slots / 16.0,
              SlotValues.generate(96, t -> t >= 20 && t < 64 && t % 2 == 0 ? kw : 0)));
    }
    return new Flexibility(name, plain.baselineKw(), plain.envelopes(), shifts);
  }

  /** With a baseline that cannot err, no margin is planned. */
  private static Offer offer(String name, Flexibility asset) {
    return new Offer(
        DAY,
        DAY.start(),
        0.5,
        8,
        3,
        new Flexibility(name, asset.baselineKw(), asset.envelopes(), asset.shifts(), asset.store()),
        new BaselineDetail(ZERO, ZERO, 0));
  }

  private static Plan plan(List<Offer> offers, Request request) {
    Policy policy = new Policy(0.9, 0, 0, TrackRecord.NONE);
    Outcome outcome =
        new PoolPlanner(DAY, DAY.start(), List.of(), Map.of(), policy, SETTINGS)
            .plan(offers, request)
            .outcome();
    return ((Outcome.Planned) outcome).plan();
  }
}
