package io.flexpool.planner.diary;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.flexibility.Shift;
import io.flexpool.flexibility.Store;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Requests for the lowest cost and for a limit, alone and together. */
class AgendaPlanningTest {
  private static final LocalDay DAY = Examples.DAY;
  private static final Settings SETTINGS =
      new Settings(Settings.Method.FAST, 0.003, Duration.ofHours(1), Dispatch.PROPORTIONAL);
  private static final SlotValues CHEAP_EVENING =
      Examples.block(96, 68, 76, -90).map(price -> 100 + price);

  @Test
  void flatPricesMoveNothingThoughColderRoomsWouldCostLess() {
    for (List<Offer> offers :
        List.of(stores(8), shifts(8), List.of(Examples.offer("plain", DAY)))) {
      Plan plan = plan(offers, cost(SlotValues.constant(96, 100), 0));
      assertThat(plan.activations()).isEmpty();
      assertThat(plan.objective()).isZero();
    }
  }

  @Test
  void aDearEveningIsAvoidedWithRoomsAsWarmOnAverage() {
    List<Offer> offers = stores(30);
    Plan plan = plan(offers, cost(Examples.block(96, 64, 84, 150).map(price -> 80 + price), 0));

    // The store is planned down to three quarters of its depth, which is one slot short of five
    // hours.
    assertThat(plan.committedKw().window(64, 20).stream().filter(kw -> kw < -50))
        .hasSizeGreaterThan(18);
    assertThat(plan.objective()).isBetween(plan.bound(), -35.0);
    double meanKwh = 0;
    Charge charge = Charge.NONE;
    for (int t = 0; t < 96; t++) {
      charge =
          offers
              .get(0)
              .flexibility()
              .store()
              .dynamics()
              .next(charge, plan.committedKw().get(t) / 30);
      meanKwh += charge.storedKwh() / 96;
    }
    assertThat(meanKwh).as("of a store of 6 kWh each way").isGreaterThan(-0.3);
    // What the day takes in is what keeps the rooms as warm from day to day.
    assertThat(plan.committedKw().stream().sum() / 4 / 30).as("kWh a home").isGreaterThan(-0.01);
  }

  @Test
  void aChargeOnThePeakKeepsThePoolFromCrowdingIntoTheCheapHours() {
    assertThat(plan(stores(10), cost(CHEAP_EVENING, 0)).committedKw().max()).isGreaterThan(15);
    assertThat(plan(stores(10), cost(CHEAP_EVENING, 5)).committedKw().max()).isLessThan(2);
  }

  @Test
  void aLimitComesBeforeTheCostWhateverItsPriority() {
    Request limit =
        new Request.Limit(SlotValues.generate(96, t -> t >= 70 && t < 74 ? 14 : Double.NaN));
    for (List<Offer> offers : List.of(stores(10), shifts(10))) {
      Plan plan = plan(offers, cost(CHEAP_EVENING, 0), limit);

      assertThat(plan.wantedKw()).isEqualTo(Examples.block(96, 70, 74, -6));
      assertThat(plan.shortfalls()).isEmpty();
    }
  }

  @Test
  void ofTwoFirmRequestsThatPullApartTheFirstIsMet() {
    Request limit = new Request.Limit(SlotValues.generate(96, t -> t == 40 ? 12 : Double.NaN));
    Request more = new Request.Follow(Examples.block(96, 40, 44, 10), 0, false);

    SlotValues limited = plan(stores(10), limit, more).committedKw();
    assertThat(limited.get(40)).isLessThanOrEqualTo(-8);
    assertThat(limited.window(41, 3).stream()).allMatch(kw -> kw >= 10);
    assertThat(plan(stores(10), more, limit).committedKw().window(40, 4).stream())
        .allMatch(kw -> kw >= 10);
  }

  @Test
  void onPlainEnvelopesTheBoundHoldsAndTheCostIsNearTheOptimum() {
    double reached = 0;
    double possible = 0;
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      List<Flexibility> assets =
          IntStream.range(0, 8).mapToObj(i -> randomAsset("asset-" + i, random)).toList();
      Request.Cost cost = cost(SlotValues.generate(16, t -> random.nextDouble(-20, 220)), 0);
      Plan plan = ((Outcome.Planned) PlainCost.plan(assets, cost, SETTINGS)).plan();
      double optimum = optimum(assets, cost);

      assertThat(plan.bound()).isLessThanOrEqualTo(optimum + 1e-6);
      for (Assignment activation : plan.activations()) {
        Envelope envelope =
            assets.get(Integer.parseInt(activation.asset().substring(6))).envelopes().get(0);
        assertThat(activation.offsetsKw().size()).isLessThanOrEqualTo(envelope.durationSlots());
        assertThat(activation.offsetsKw().stream())
            .allMatch(
                kw ->
                    kw >= envelope.downKw().get(activation.startSlot())
                        && kw <= envelope.upKw().get(activation.startSlot()));
      }
      reached += plan.objective();
      possible += optimum;
    }
    assertThat(reached / possible).isBetween(0.97, 1.01);
  }

  @Test
  void theReboundThatMidnightCutOffCountsOnTheNextDay() {
    Activation lastEvening =
        new Activation(DAY.slotStart(-8), SlotValues.constant(8, -1.5), SlotValues.constant(8, 2));
    List<Booking> yesterday = List.of(new Booking("home-0", lastEvening, DAY.slotStart(16), -1.5));
    Request limit = new Request.Limit(SlotValues.generate(96, t -> t < 8 ? 8.3 : Double.NaN));
    Function<List<Booking>, List<Booking>> made =
        before ->
            new PoolPlanner(
                    DAY,
                    DAY.start(),
                    before,
                    Map.of(),
                    new Policy(0.9, 0, 0, TrackRecord.NONE),
                    SETTINGS)
                .plan(shifts(4).stream().map(AgendaPlanningTest::certain).toList(), limit)
                .revision()
                .made();

    assertThat(made.apply(List.of())).isEmpty();
    assertThat(
            new DaySchedule(DAY, made.apply(yesterday)).offsetsKw(asset -> true).window(0, 8).max())
        .isLessThanOrEqualTo(-0.3);
  }

  private static Offer certain(Offer offer) {
    SlotValues zero = SlotValues.constant(96, 0);
    return new Offer(
        DAY, offer.issuedAt(), 0.5, 8, 1, offer.flexibility(), new BaselineDetail(zero, zero, 0));
  }

  /** By SCIP: one start for each asset, and no less energy in all. */
  private static double optimum(List<Flexibility> assets, Request.Cost cost) {
    Loader.loadNativeLibraries();
    MPSolver solver = MPSolver.createSolver("SCIP");
    double any = MPSolver.infinity();
    MPConstraint energy = solver.makeConstraint(0, any);
    for (Flexibility asset : assets) {
      Envelope envelope = asset.envelopes().get(0);
      MPConstraint once = solver.makeConstraint(0, 1);
      for (int start = 0; start < cost.slots(); start++) {
        MPVariable chosen = solver.makeBoolVar("");
        once.setCoefficient(chosen, 1);
        for (int t = start; t < Math.min(start + envelope.durationSlots(), cost.slots()); t++) {
          for (double kw :
              new double[] {envelope.downKw().get(start), envelope.upKw().get(start)}) {
            MPVariable share = solver.makeNumVar(0, 1, "");
            MPConstraint within = solver.makeConstraint(-any, 0);
            within.setCoefficient(share, 1);
            within.setCoefficient(chosen, -1);
            energy.setCoefficient(share, kw);
            solver.objective().setCoefficient(share, kw * cost.perKwh(t) * Slots.HOURS);
          }
        }
      }
    }
    assertThat(solver.solve()).isEqualTo(MPSolver.ResultStatus.OPTIMAL);
    double optimum = solver.objective().value();
    solver.delete();
    return optimum;
  }

  private static Flexibility randomAsset(String name, Random random) {
    return new Flexibility(
        name,
        SlotValues.constant(16, 2),
        List.of(
            new Envelope(
                4,
                SlotValues.generate(16, t -> -random.nextDouble(2)),
                SlotValues.generate(16, t -> random.nextDouble(2)))));
  }

  private static Request.Cost cost(SlotValues prices, double peakChargePerKw) {
    return new Request.Cost(
        prices, "EUR", 0, peakChargePerKw, 0, SlotValues.constant(prices.size(), 0));
  }

  private static List<Offer> stores(int homes) {
    return IntStream.range(0, homes)
        .mapToObj(
            i ->
                Examples.offer(
                    "home-" + i,
                    DAY,
                    Examples.store(DAY, Examples.ANY_POWER, Examples.ANY_POWER),
                    2))
        .toList();
  }

  /** As a released gateway offers them: two hours less or more, of which four fifths come back. */
  private static List<Offer> shifts(int homes) {
    List<Shift> shifts =
        Stream.of(-1.5, 1.5)
            .map(kw -> new Shift(0, 0, 8, 16, 0.4, SlotValues.constant(96, kw)))
            .toList();
    return IntStream.range(0, homes)
        .mapToObj(i -> Examples.offer("home-" + i, DAY))
        .map(
            offer ->
                offer.with(
                    new Flexibility(
                        offer.asset(),
                        offer.flexibility().baselineKw(),
                        offer.flexibility().envelopes(),
                        shifts)))
        .toList();
  }

  /** The requests come in order of priority. */
  private static Plan plan(List<Offer> offers, Request... requests) {
    Agenda agenda =
        new Agenda(
            IntStream.range(0, requests.length)
                .mapToObj(i -> new Agenda.Item("request-" + i, i, requests[i]))
                .toList());
    PoolPlanner planner =
        new PoolPlanner(
            DAY,
            DAY.start(),
            List.of(),
            Map.of(),
            new Policy(0.9, 0, 0, TrackRecord.NONE),
            SETTINGS);
    return ((Outcome.Planned)
            planner.plan(offers, new Brief(agenda, Band.baselineKw(offers, 96))).outcome())
        .plan();
  }

  @Test
  void aLimitCountsTheOtherLoadUnderIt() {
    Request limit =
        new Request.Limit(
            SlotValues.generate(96, t -> t == 70 ? 50 : Double.NaN), SlotValues.constant(96, 36));

    Plan plan =
        plan(
            stores(10), RequestJson.read(JsonSource.parseOwn(RequestJson.write(limit).toString())));

    assertThat(plan.wantedKw()).isEqualTo(Examples.block(96, 70, 71, -6));
    assertThat(plan.committedKw().get(70)).isLessThanOrEqualTo(-6);
  }

  @Test
  void oneHomeGivesALittleForLongThoughItCouldNotGiveAllForThatLong() {
    Store wide = Examples.store(DAY, Examples.ANY_POWER, Lever.NONE);
    SlotValues limitKwh = SlotValues.constant(96, -3.6);
    Store store =
        new Store(
            new Dynamics(0.014, 0.16, 0.14, 0.8, 0),
            Charge.NONE,
            0,
            96,
            wide.reboundKw(),
            new Store.Side(Examples.ANY_POWER, wide.down().powerKw(), limitKwh, limitKwh),
            wide.up());

    Plan plan =
        plan(
            List.of(Examples.offer("home", DAY, store, 2)),
            new Request.Follow(Examples.block(96, 1, 8, -0.5), 0, false));

    assertThat(plan.committedKw().window(1, 7).stream()).allMatch(kw -> kw <= -0.5);
  }
}
