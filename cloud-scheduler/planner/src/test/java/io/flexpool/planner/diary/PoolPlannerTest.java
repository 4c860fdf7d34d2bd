package io.flexpool.planner.diary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.Store;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.diary.internal.risk.FirmCapacity;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoolPlannerTest {
  private static final LocalDay DAY = Examples.DAY;
  private static final Policy USUAL = new Policy(0.9, 0, 0, TrackRecord.NONE);
  private static final Settings SETTINGS =
      new Settings(Settings.Method.FAST, 0.003, Duration.ofHours(1), Dispatch.PROPORTIONAL);
  private static final Metering NOTHING = new Metering(Map.of());

  @Test
  void everyCourseKeepsToItsStoreItsDeviceAndItsOwnerThroughRevisions() {
    int steered = 0;
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      LocalDay day = Examples.day(List.of("2026-01-22", "2026-03-29", "2026-10-25").get(seed % 3));
      List<Offer> offers =
          IntStream.range(0, 6).mapToObj(i -> randomOffer("home-" + i, day, random)).toList();
      Request request = randomRequest(day, random);
      PoolPlanner.Result result = planner(day, 0, List.of(), USUAL).plan(offers, request);
      List<Booking> bookings = result.revision().made();
      for (int slot = 7; slot < day.slots(); slot += 11) {
        // The need changes under the plan, so that courses are torn up while they run.
        PoolPlanner.Commitment other = commitment(result, randomRequest(day, random), offers);
        List<Booking> revised =
            applied(
                bookings,
                planner(day, slot, bookings, USUAL).revise(() -> offers, other, () -> NOTHING, 1));
        for (Offer offer : offers) {
          assertThat(
                  new DaySchedule(day, revised).courseOf(offer.asset()).steering().window(0, slot))
              .as("the past of seed %s", seed)
              .isEqualTo(
                  new DaySchedule(day, bookings)
                      .courseOf(offer.asset())
                      .steering()
                      .window(0, slot));
          steered += check(offer, revised);
        }
        bookings = revised;
      }
    }
    assertThat(steered).isGreaterThan(10_000);
  }

  @Test
  void aLoneBlockComesCloseToTheBestThatEnumerationFinds() {
    double sum = 0;
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Store store = Examples.store(DAY, Examples.BLOCK, Lever.NONE);
      SlotValues zero = SlotValues.constant(96, 0);
      // With a baseline that cannot err, the expected peak is the peak.
      Offer offer =
          new Offer(
              DAY,
              DAY.start(),
              0.5,
              8,
              1,
              Examples.offer("a", DAY, store, 1).flexibility(),
              new BaselineDetail(zero, zero, 0));
      int centre = random.nextInt(20, 80);
      double width = random.nextDouble(2, 8);
      SlotValues loadKw =
          SlotValues.generate(96, t -> 10 + 5 * Math.exp(-Math.pow((t - centre) / width, 2)));
      double best = loadKw.max();
      for (int start = 0; start < 96; start++) {
        for (int slots = 1; slots <= 8; slots++) {
          best = Math.min(best, peakWithBlock(store, loadKw, start, slots));
        }
      }

      Plan plan =
          plan(
              planner(DAY, 0, List.of(), USUAL).plan(List.of(offer), new Request.Peak(loadKw, 12)));

      double share = (loadKw.max() - plan.objective()) / (loadKw.max() - best);
      // Prices see a steep peak only roughly, so a lone block may lie a slot off.
      assertThat(share).as("seed %s", seed).isBetween(0.8, 1.002);
      assertThat(plan.bound()).isLessThanOrEqualTo(best + 1e-9);
      sum += share;
    }
    assertThat(sum / 20).isGreaterThan(0.95);
  }

  @Test
  void blocksAreStaggeredOverALongPeakSoThatTheirReboundMakesNoNewOne() {
    List<Offer> offers = pool(40, Examples.BLOCK);
    PoolPlanner.Result result = planner(DAY, 0, List.of(), USUAL).plan(offers, evening(16));

    assertThat(plan(result).objective()).isLessThan(240 - 15);
    assertThat(
            result.revision().made().stream()
                .map(booking -> booking.activation().start())
                .distinct())
        .hasSizeGreaterThan(3);
  }

  @Test
  void lessIsFirmAsTheConfidenceRisesAndSharedErrorsDoNotAverageOut() {
    Function<Policy, Double> firmShare =
        policy -> {
          PoolPlanner.Result result =
              planner(DAY, 0, List.of(), policy)
                  .plan(
                      pool(60, Examples.ANY_POWER),
                      new Request.Peak(Examples.block(96, 68, 76, 500), 0));
          return result.firmKw().absoluteKwh() / plan(result).servedKw().absoluteKwh();
        };
    SlotValues noBias = TrackRecord.NONE.biasKw();

    assertThat(firmShare.apply(new Policy(0.5, 0, 0, new TrackRecord(1, 0, 2, noBias))))
        .isCloseTo(1, within(1e-9));
    // Each home errs by 0.3 of its 2 kW, and all by 0.1 kW for each of 2 K. A delivery has 1.5
    // times the homes' own variance.
    double own = 0.3 / 2 * Math.sqrt(1.5 / 60);
    assertThat(firmShare.apply(new Policy(0.9, 0, 0, new TrackRecord(1, 0, 0, noBias))))
        .isCloseTo(1 - 1.2816 * own, within(0.003));
    assertThat(firmShare.apply(new Policy(0.99, 0, 0, new TrackRecord(1, 0, 2, noBias))))
        .isCloseTo(1 - 2.3263 * Math.hypot(own, 0.1), within(0.01));
  }

  @Test
  void noPromiseRestsOnWhatWasGivenBeyondThePlans() {
    Function<Double, SlotValues> firmKw =
        share ->
            planner(
                    DAY,
                    0,
                    List.of(),
                    new Policy(
                        0.9, 0, 0, new TrackRecord(share, 0.1, 2, TrackRecord.NONE.biasKw())))
                .plan(pool(20, Examples.ANY_POWER), evening(8))
                .firmKw();

    assertThat(firmKw.apply(1.3)).isEqualTo(firmKw.apply(1.0));
    assertThat(firmKw.apply(1.0).absoluteKwh()).isGreaterThan(firmKw.apply(0.9).absoluteKwh());
  }

  @Test
  void aHomeThatWasSteeredInTheMorningStillAddsItsErrorInTheEvening() {
    List<Offer> offers = pool(2, Examples.ANY_POWER);
    Policy exact = new Policy(0.9, 0, 0, new TrackRecord(1, 0, 0, TrackRecord.NONE.biasKw()));
    List<Booking> bookings = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      Request block = new Request.Follow(Examples.block(96, 4 + 68 * i, 8 + 68 * i, -2), 0, true);
      bookings.addAll(
          planner(DAY, 0, List.of(), exact).plan(List.of(offers.get(i)), block).revision().made());
    }
    DaySchedule schedule = new DaySchedule(DAY, bookings);
    SlotValues plannedKw = schedule.offsetsKw(asset -> true);
    SlotValues servedKw = SlotValues.generate(96, t -> t >= 72 && t < 76 ? plannedKw.get(t) : 0);

    assertThat(FirmCapacity.firmKw(offers, schedule, servedKw, exact).absoluteKwh())
        .isCloseTo(servedKw.absoluteKwh() - 1.2816 * 0.3 * Math.sqrt(2 * 1.5), within(0.01));
  }

  @Test
  void aPoolThatGivesHalfOfItsPlansComesToPromiseLess() {
    List<Offer> offers = pool(20, Examples.ANY_POWER);
    PoolPlanner.Result result = planner(DAY, 0, List.of(), USUAL).plan(offers, evening(8));
    DaySchedule schedule = new DaySchedule(DAY, result.revision().made());
    Metering half =
        new Metering(
            offers.stream()
                .collect(
                    Collectors.toMap(
                        Offer::asset,
                        offer ->
                            schedule
                                .courseOf(offer.asset())
                                .offsetsKw()
                                .window(0, 96)
                                .map(kw -> 2 + kw / 2))));
    TrackRecord record = TrackRecord.NONE;
    for (int day = 0; day < 40; day++) {
      record = record.after(DAY, offers, result.revision().made(), plan(result).servedKw(), half);
    }

    assertThat(record.deliveredShare()).isCloseTo(0.5, within(0.05));
    assertThat(
            record.after(DAY, offers, result.revision().made(), plan(result).servedKw(), NOTHING))
        .isEqualTo(record);
    assertThat(TrackRecord.read(JsonSource.parseOwn(record.write().toString()))).isEqualTo(record);
    assertThat(
            planner(DAY, 0, List.of(), new Policy(0.9, 0, 0, record))
                .plan(offers, evening(8))
                .firmKw()
                .absoluteKwh())
        .isLessThan(0.7 * result.firmKw().absoluteKwh());
  }

  @Test
  void othersStepInForHomesThatAreLost() {
    List<Offer> offers = pool(40, Examples.ANY_POWER);
    Request request = new Request.Peak(evening(8).loadKw(), 220);
    PoolPlanner.Result result = planner(DAY, 0, List.of(), USUAL).plan(offers, request);
    Set<String> lost =
        result.revision().made().stream().map(Booking::asset).limit(10).collect(Collectors.toSet());
    List<Offer> left = offers.stream().filter(offer -> !lost.contains(offer.asset())).toList();
    List<Booking> bookings =
        result.revision().made().stream()
            .filter(booking -> !lost.contains(booking.asset()))
            .toList();
    Function<List<Booking>, Double> givenKw =
        all -> -new DaySchedule(DAY, all).offsetsKw(asset -> true).get(72);
    assertThat(givenKw.apply(bookings)).isLessThan(-result.firmKw().get(72));

    for (int slot = 60; slot < 64; slot++) {
      bookings =
          applied(
              bookings,
              planner(DAY, slot, bookings, USUAL)
                  .revise(() -> left, commitment(result, request, offers), () -> NOTHING, 1));
    }

    // Revisions aim halfway from what is firm to what was planned.
    assertThat(givenKw.apply(bookings))
        .isGreaterThan((givenKw.apply(result.revision().made()) - result.firmKw().get(72)) / 2);
  }

  @Test
  void gatewaysOfTheFirstReleaseServeBesideStores() {
    List<Offer> offers = new ArrayList<>(pool(5, Examples.ANY_POWER));
    IntStream.range(0, 5).forEach(i -> offers.add(Examples.offer("old-" + i, DAY)));

    PoolPlanner.Result result = planner(DAY, 0, List.of(), USUAL).plan(offers, evening(8));

    assertThat(result.revision().made())
        .allMatch(booking -> booking.activation().isCourse() != booking.asset().startsWith("old"));
    assertThat(result.revision().made().stream().map(Booking::asset).distinct()).hasSize(10);
    assertThat(plan(result).objective()).isCloseTo(240 - 5 * 2 - 5, within(0.5));
  }

  @Test
  void eachHomeIsInTheControlGroupOnceARoundAndItsErrorCorrectsTheEstimate() {
    List<Offer> offers = pool(50, Examples.ANY_POWER);
    LocalDate round = LocalDate.ofEpochDay(20_000);
    assertThat(offers)
        .allMatch(
            offer ->
                round
                        .datesUntil(round.plusDays(10))
                        .filter(date -> ControlGroup.holds(offer.asset(), date, 0.1))
                        .count()
                    == 1);

    Predicate<String> control = asset -> ControlGroup.holds(asset, DAY.date(), 0.2);
    List<Booking> bookings =
        planner(DAY, 0, List.of(), new Policy(0.9, 0.2, 0, TrackRecord.NONE))
            .plan(offers, evening(8))
            .revision()
            .made();
    assertThat(bookings).isNotEmpty().noneMatch(booking -> control.test(booking.asset()));

    // It is colder than forecast: all would have drawn 2.5 kW, and those that are steered draw 1.
    Map<String, SlotValues> baselinesKw =
        offers.stream()
            .collect(Collectors.toMap(Offer::asset, offer -> offer.flexibility().baselineKw()));
    Metering metering =
        new Metering(
            offers.stream()
                .collect(
                    Collectors.toMap(
                        Offer::asset,
                        offer -> SlotValues.constant(96, control.test(offer.asset()) ? 2.5 : 1))));
    double steered = (double) offers.stream().filter(offer -> !control.test(offer.asset())).count();
    assertThat(ControlGroup.effectKw(baselinesKw, metering, DAY, 0.2).get(70))
        .isCloseTo(-1.5 * steered, within(1e-9));
    assertThat(ControlGroup.effectKw(baselinesKw, metering, DAY, 0).get(70)).isNaN();
  }

  /** Replays the bookings from the offer's own numbers, and returns how many slots are steered. */
  private static int check(Offer offer, List<Booking> bookings) {
    List<Activation> own =
        bookings.stream()
            .filter(booking -> booking.asset().equals(offer.asset()))
            .map(Booking::activation)
            .sorted(Comparator.comparing(Activation::start))
            .toList();
    Setpoints setpoints = new Setpoints(offer.asset(), 1, offer.issuedAt(), own);
    assertThat(own).hasSizeLessThanOrEqualTo(offer.maxActivations());
    Store store = offer.flexibility().store();
    Charge charge = store.charge();
    int steered = 0;
    int spell = 0;
    int before = 0;
    int lastLowered = -100;
    for (int t = 0; t < offer.day().slots(); t++) {
      Instant time = offer.day().slotStart(t);
      int direction = setpoints.at(time).map(activation -> activation.directionAt(time)).orElse(0);
      double offsetKw =
          direction == 0
              ? store.dynamics().offsetKw(charge, 0, -2, 2)
              : setpoints.at(time).orElseThrow().offsetKwAt(time);
      charge = store.dynamics().next(charge, offsetKw);
      spell = direction == before ? spell + 1 : 1;
      if (direction != 0) {
        Store.Side side = store.side(direction);
        // Offsets are booked in whole watts, and a course is not booked anew for 20 W.
        assertThat(direction * (side.storedKwh().get(t) - charge.storedKwh())).isGreaterThan(-0.05);
        assertThat(direction * (side.feltKwh().get(t) - store.dynamics().feltKwh(charge)))
            .isGreaterThan(-0.05);
        assertThat(offsetKw).isBetween(-2.0, 2.0);
        assertThat(spell).isLessThanOrEqualTo(side.lever().maxSlots());
        assertThat(!side.lever().switched() || setpoints.at(time).orElseThrow().steersFullyAt(time))
            .isTrue();
        assertThat(spell > 1 || t - lastLowered > store.down().lever().restSlots()).isTrue();
        steered++;
      }
      lastLowered = direction < 0 ? t : lastLowered;
      before = direction;
    }
    return steered;
  }

  private static double peakWithBlock(Store store, SlotValues loadKw, int start, int slots) {
    Charge charge = Charge.NONE;
    double peakKw = 0;
    for (int t = 0; t < 96; t++) {
      double offsetKw =
          t >= start && t < start + slots ? -2 : store.dynamics().offsetKw(charge, 0, -2, 2);
      charge = store.dynamics().next(charge, offsetKw);
      peakKw = Math.max(peakKw, loadKw.get(t) + offsetKw);
    }
    return peakKw;
  }

  private static Offer randomOffer(String asset, LocalDay day, Random random) {
    List<Lever> levers =
        List.of(
            Examples.ANY_POWER,
            new Lever(true, random.nextDouble(0.5, 4), 0.8, 44, 2),
            new Lever(false, 9, 0.9, 20, 0),
            Examples.BLOCK);
    Function<Integer, Store.Side> side =
        direction -> {
          double kwh = random.nextDouble(0.3, 6);
          double phase = random.nextDouble(6);
          return new Store.Side(
              levers.get(random.nextInt(direction < 0 ? 4 : 3)),
              SlotValues.constant(day.slots(), 2 + 2 * direction),
              SlotValues.generate(
                  day.slots(), t -> direction * kwh * (0.8 + Math.sin(phase + t / 9.0))),
              SlotValues.constant(day.slots(), direction * kwh));
        };
    Dynamics dynamics =
        new Dynamics(
            random.nextDouble(0.02),
            random.nextDouble(0.2),
            random.nextDouble(0.4),
            random.nextDouble(0.7, 1),
            random.nextDouble(1.5));
    Store store =
        new Store(
            dynamics,
            new Charge(random.nextGaussian(), 0),
            0,
            day.slots(),
            SlotValues.constant(day.slots(), 4),
            side.apply(-1),
            side.apply(1));
    return Examples.offer(asset, day, store, random.nextInt(1, 5));
  }

  private static Request randomRequest(LocalDay day, Random random) {
    double phase = random.nextDouble(6);
    double period = random.nextDouble(3, 14);
    SlotValues kw = SlotValues.generate(day.slots(), t -> 14 + 12 * Math.sin(phase + t / period));
    return random.nextBoolean() ? new Request.Peak(kw, 10) : new Request.SelfConsumption(kw);
  }

  private static List<Offer> pool(int homes, Lever down) {
    return IntStream.range(0, homes)
        .mapToObj(i -> Examples.offer("home-" + i, DAY, Examples.store(DAY, down, Lever.NONE), 2))
        .toList();
  }

  private static Request.Peak evening(int slots) {
    return new Request.Peak(Examples.block(96, 68, 68 + slots, 80).map(kw -> 160 + kw), 170);
  }

  private static PoolPlanner.Commitment commitment(
      PoolPlanner.Result result, Request request, List<Offer> offers) {
    return new PoolPlanner.Commitment(
        new Brief(Agenda.of(request), Band.baselineKw(offers, request.slots())),
        plan(result).committedKw(),
        result.firmKw(),
        result.usesStores(),
        result.heatPrice());
  }

  private static List<Booking> applied(List<Booking> bookings, Revision revision) {
    return revision.appliedTo(bookings);
  }

  private static Plan plan(PoolPlanner.Result result) {
    return ((Outcome.Planned) result.outcome()).plan();
  }

  private static PoolPlanner planner(
      LocalDay day, int slot, List<Booking> bookings, Policy policy) {
    return new PoolPlanner(day, day.slotStart(slot), bookings, Map.of(), policy, SETTINGS);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.03, 0.15, 0.3, 0.4, 0.45})
  void theControlGroupHasItsShareOnEveryDay(double share) {
    for (int day = 0; day < 12; day++) {
      LocalDate date = DAY.date().plusDays(day);
      assertThat(
              IntStream.range(0, 20_000)
                      .filter(i -> ControlGroup.holds("home-" + i, date, share))
                      .count()
                  / 20_000.0)
          .isCloseTo(share, within(0.012));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {600, 17_000})
  void aPoolThatRunsOutOfTimeStillGetsValidCoursesAndSaysSo(int homes) {
    Random random = new Random(homes);
    List<Offer> offers =
        IntStream.range(0, homes).mapToObj(i -> randomOffer("home-" + i, DAY, random)).toList();
    Request.Peak request = new Request.Peak(evening(8).loadKw().map(kw -> kw * homes / 40), 0);
    Settings hurried =
        new Settings(Settings.Method.FAST, 0.003, Duration.ofMillis(1), Dispatch.PROPORTIONAL);

    PoolPlanner.Result late =
        new PoolPlanner(DAY, DAY.start(), List.of(), Map.of(), USUAL, hurried)
            .plan(offers, request);
    PoolPlanner.Result unhurried = planner(DAY, 0, List.of(), USUAL).plan(offers, request);

    assertThat(
            Stream.of(late, unhurried).map(each -> ((Outcome.Planned) each.outcome()).timeRanOut()))
        .containsExactly(true, false);
    assertThat(request.loadKw().max() - plan(late).objective())
        .isGreaterThan(0.5 * (request.loadKw().max() - plan(unhurried).objective()));
    for (PoolPlanner.Result result : List.of(late, unhurried)) {
      Map<String, List<Booking>> byAsset =
          result.revision().made().stream().collect(Collectors.groupingBy(Booking::asset));
      offers.forEach(offer -> check(offer, byAsset.getOrDefault(offer.asset(), List.of())));
    }
  }

  @Test
  void aPlanForCostIsNeverDearerThanNoneWhateverTheHomesAndPrices() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      List<Offer> offers =
          IntStream.range(0, 1 + seed % 3)
              .mapToObj(i -> randomOffer("home-" + i, DAY, random))
              .map(PoolPlannerTest::empty)
              .toList();
      double swing = seed % 2 == 0 ? 0 : random.nextDouble(8);
      Request cost =
          new Request.Cost(
              SlotValues.generate(96, t -> 90 + swing * Math.sin(t / 8.0)),
              "EUR",
              0,
              0,
              0,
              SlotValues.constant(96, 0));

      assertThat(plan(planner(DAY, 0, List.of(), USUAL).plan(offers, cost)).objective())
          .as("seed %s", seed)
          .isLessThanOrEqualTo(0);
    }
  }

  private static Offer empty(Offer offer) {
    Store store = offer.flexibility().store();
    return Examples.offer(
        offer.asset(),
        DAY,
        new Store(
            store.dynamics(), Charge.NONE, 0, 96, store.reboundKw(), store.down(), store.up()),
        offer.maxActivations());
  }
}
