package io.flexpool.service.operation.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Activation;
import io.flexpool.message.Setpoints;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.Booking;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Random sequences of all that can happen to a pool. Each time it has settled, it must be as the
 * model says.
 */
class ReconcilerModelTest {
  private static final int ROUNDS = 8;
  private static final double TOLERANCE_KW = 1e-4;

  @Test
  void aHundredSequences() {
    run(0, 100);
  }

  @Test
  @Tag("slow")
  void twoThousandMore() {
    run(100, 2100);
  }

  private static void run(int first, int end) {
    long steered = IntStream.range(first, end).parallel().mapToLong(ReconcilerModelTest::run).sum();
    assertThat(steered)
        .as("settled days on which something was to be steered")
        .isGreaterThan(2L * (end - first));
  }

  private static long run(int seed) {
    Scenario scenario = new Scenario(seed);
    MemoryStore store = scenario.store;
    long steered = 0;
    try {
      for (int round = 0; round < ROUNDS; round++) {
        List<DayState> before = Scenario.DAYS.stream().map(day -> store.day(day.date())).toList();
        int logged = store.log.size();
        scenario.act();
        scenario.settle();
        scenario.story.add("settled at " + scenario.clock.instant());
        gatewaysHoldWhatIsBooked(scenario);
        for (DayState was : before) {
          LocalDay day = was.day().day();
          if (scenario.clock.instant().isBefore(day.end())) {
            DayState state = store.day(day.date());
            thePlanIsForTheLiveRequests(scenario, state);
            steered += onlyWhatIsAskedIsSteered(scenario, state) ? 1 : 0;
            noPromiseIsDroppedSilently(
                scenario, was, state, store.log.subList(logged, store.log.size()));
            eachStatusIsTrue(scenario, state);
          }
        }
      }
      aStopLeavesNoTraceOnADayThatHasNotBegun(scenario);
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(
          "seed " + seed + ":\n" + String.join("\n", scenario.story) + "\n" + e, e);
    }
    return steered;
  }

  private static void gatewaysHoldWhatIsBooked(Scenario scenario) {
    MemoryStore store = scenario.store;
    Instant now = scenario.clock.instant();
    assertThat(store.gatewaysStopped).isEqualTo(store.stopped);
    for (String asset : store.gateways.assets) {
      List<Activation> held =
          store.gateways.told.getOrDefault(asset, List.of()).stream()
              .filter(each -> each.end().isAfter(now))
              .toList();
      assertThat(held)
          .containsExactlyInAnyOrderElementsOf(
              Scenario.DAYS.stream()
                  .flatMap(day -> store.ledger.standing(day).stream())
                  .filter(booking -> booking.asset().equals(asset))
                  .map(Booking::activation)
                  .filter(each -> each.end().isAfter(now))
                  .toList());
      // It refuses activations that overlap.
      var unused = new Setpoints(asset, 1, now, held);
      if (store.stopped || store.gateways.away.contains(asset)) {
        assertThat(held).as("of %s, which is to do nothing", asset).isEmpty();
      }
    }
  }

  private static void thePlanIsForTheLiveRequests(Scenario scenario, DayState state) {
    MemoryStore store = scenario.store;
    LocalDay day = state.day().day();
    Map<String, Agenda.Item> asked = scenario.asked.get(day);
    assertThat(state.live().stream().filter(request -> !request.isStanding()).map(DayRequest::item))
        .containsExactlyInAnyOrderElementsOf(asked.values());
    if (!isFollowed(scenario, state)) {
      return;
    }

    List<Agenda.Item> planned =
        state
            .plan()
            .map(each -> each.plan().agenda())
            .filter(agenda -> !agenda.equals(Agenda.nothing(96)))
            .map(Agenda::items)
            .orElse(List.of());
    for (Agenda.Item item : asked.values()) {
      if (!planned.contains(item)) {
        assertThat(item.request())
            .as("left out")
            .isInstanceOfSatisfying(
                Request.Follow.class, follow -> assertThat(follow.partial()).isFalse());
      }
    }
    List<Agenda.Item> unasked =
        planned.stream().filter(item -> !asked.containsKey(item.id())).toList();
    boolean cost = store.objective != null && store.objective.contains("cost");
    boolean standing =
        store.objective != null
            && !asked.containsKey(Agenda.MAIN)
            && state.offers().all() > 0
            && (!cost || state.prices().isPresent());
    assertThat(unasked.stream().map(Agenda.Item::id))
        .isEqualTo(standing ? List.of(Agenda.MAIN) : List.of());
    if (standing) {
      isMadeOf(
          unasked.get(0).request(),
          JsonSource.parseOwn(store.objective),
          state,
          scenario.clock.instant());
    }
    state
        .plan()
        .ifPresent(each -> assertThat(each.plan().confidence()).isEqualTo(store.confidence));
    if (store.stationLimitKw != null && state.offers().all() > 0) {
      assertThat(state.plan()).as("the plan for a station's limit").isPresent();
    }
    state
        .plan()
        .ifPresent(
            unused ->
                assertThat(state.basis().orElseThrow().stations())
                    .isEqualTo(state.stations().digest()));
  }

  private static void isMadeOf(Request request, JsonObject objective, DayState state, Instant now) {
    if (request instanceof Request.Cost cost) {
      assertThat(objective.text("kind")).isEqualTo("cost");
      assertThat(cost.feePerKwh()).isEqualTo(objective.numberOr("fee_per_kwh", 0));
      assertThat(cost.pricesPerMwh()).isEqualTo(state.prices().orElseThrow().perMwh().values());
    } else if (state.load().isPresent()) {
      int next = Math.max(Slots.index(state.day().day().start(), now) + 1, 0);
      // Once a day has begun, the revisions of courses follow the load.
      boolean waits =
          next > 0
              && (state.plan().orElseThrow().plan().usesStores()
                  || now.isBefore(state.basis().orElseThrow().plannedAt().plusSeconds(3600)));
      if (!waits) {
        assertThat(((Request.Peak) request).loadKw().window(next, 96 - next))
            .isEqualTo(state.load().get().forecast().kw().window(next, 96 - next));
      }
    } else {
      SlotValues loadKw = ((Request.Peak) request).loadKw();
      assertThat(SlotValues.generate(24, hour -> loadKw.get(4 * hour) - loadKw.get(0)))
          .isEqualTo(objective.values("other_load_kw"));
    }
  }

  /**
   * Each home that is still to begin an activation does something in a slot that a planned request
   * is about, unless its station is near its limit. Returns whether there is any.
   */
  private static boolean onlyWhatIsAskedIsSteered(Scenario scenario, DayState state) {
    LocalDay day = state.day().day();
    int open = scenario.openSlot(day);
    List<Booking> standing = scenario.store.ledger.standing(day);
    Set<String> busy =
        standing.stream()
            .filter(
                booking ->
                    IntStream.range(open, 96)
                        .mapToObj(day::slotStart)
                        .anyMatch(
                            time ->
                                booking.activation().covers(time)
                                    && booking.activation().directionAt(time) != 0))
            .map(Booking::asset)
            .collect(Collectors.toSet());
    if (busy.isEmpty()) {
      return false;
    }
    DayPlan plan = state.plan().orElseThrow().plan();
    IntPredicate wanted =
        t ->
            plan.promised().kw().get(t) != 0
                || plan.agenda().requests().stream().anyMatch(request -> isAbout(request, t));
    for (String asset : busy) {
      if (scenario.store.stationLimitKw != null
          && scenario.store.stationLimitKw < 100
          && scenario.store.behindStation.contains(asset)) {
        continue;
      }
      SlotValues ownKw =
          Delivered.scheduledKw(
              day, standing.stream().filter(booking -> booking.asset().equals(asset)).toList());
      assertThat(IntStream.range(0, 96).filter(wanted).anyMatch(t -> ownKw.get(t) != 0))
          .as("%s serves a request with %s", asset, ownKw)
          .isTrue();
    }
    return true;
  }

  private static boolean isAbout(Request request, int slot) {
    return switch (request.kind()) {
      case FOLLOW -> ((Request.Follow) request).requestKw().get(slot) != 0;
      case LIMIT -> !Double.isNaN(((Request.Limit) request).limitKw().get(slot));
      case PEAK, SELF_CONSUMPTION, COST -> true;
    };
  }

  private static void noPromiseIsDroppedSilently(
      Scenario scenario, DayState was, DayState state, List<LogEntry> log) {
    if (was.plan().isEmpty()) {
      return;
    }
    LocalDay day = state.day().day();
    DayPlan old = was.plan().get().plan();
    DayPlan plan = state.plan().orElseThrow().plan();
    assertThat(state.plan().get().atRiskKwh())
        .isCloseTo(
            Shortfall.totalKwh(Shortfall.between(plan.owedKw(), bookedKw(scenario, day))),
            within(0.01));
    if (!Shortfall.between(old.firmKw(), plan.firmKw()).isEmpty()) {
      assertThat(log)
          .anyMatch(
              note ->
                  note.detail().startsWith(day.date().toString())
                      && note.detail().contains("no longer firm"));
    }

    // Unless somebody has touched the day's requests or asked for a fresh plan, accepted offsets
    // stay committed.
    boolean untouched =
        log.stream()
                .noneMatch(
                    note ->
                        note.actor().equals("test")
                            && note.detail().startsWith(day.date().toString()))
            && !was.hasChangedRequests();
    for (Agenda.Item item : old.agenda().items()) {
      if (untouched && item.request() instanceof Request.Follow follow) {
        assertThat(
                Shortfall.between(
                    Plan.served(old.plan().committedKw(), follow.requestKw()),
                    plan.plan().committedKw()))
            .as("the commitment to %s", item.id())
            .isEmpty();
      }
    }
  }

  private static void eachStatusIsTrue(Scenario scenario, DayState state) {
    LocalDay day = state.day().day();
    SlotValues bookedKw = bookedKw(scenario, day);
    for (DayRequest request : state.live()) {
      if (request.status() == DayRequest.Status.PENDING) {
        assertThat(isFollowed(scenario, state)).as("%s may wait", request.id()).isFalse();
        continue;
      }
      Request asked = request.item().request();
      if (state
          .plan()
          .filter(each -> each.plan().agenda().items().contains(request.item()))
          .isEmpty()) {
        assertThat(request.status())
            .as("the refused %s", request.id())
            .isEqualTo(DayRequest.Status.NOT_MET);
      } else if (asked instanceof Request.Cost) {
        assertThat(request.status() == DayRequest.Status.MET && scenario.store.stopped)
            .as("a cost is met in a stop")
            .isFalse();
      } else if (!scenario.store.stopped || !(asked instanceof Request.Limit)) {
        double shortKwh =
            IntStream.range(0, 96)
                    .mapToDouble(
                        t -> shortKw(asked, t, 2.0 * state.offers().all(), bookedKw.get(t)))
                    .filter(kw -> kw > TOLERANCE_KW)
                    .sum()
                / 4;
        assertThat(request.shortKwh())
            .as("the shortfall of %s", request.id())
            .isCloseTo(shortKwh, within(0.01));
        assertThat(request.status() == DayRequest.Status.MET)
            .as("%s is met", request.id())
            .isEqualTo(shortKwh == 0);
      }
    }
  }

  private static double shortKw(Request request, int slot, double baselineKw, double bookedKw) {
    if (request instanceof Request.Follow follow) {
      double kw = follow.requestKw().get(slot);
      return Math.signum(kw) * (kw - bookedKw);
    }
    return request instanceof Request.Peak peak
        ? peak.loadKw().get(slot) + bookedKw - peak.targetKw()
        : baselineKw + bookedKw - ((Request.Limit) request).limitKw().get(slot);
  }

  private static boolean isFollowed(Scenario scenario, DayState state) {
    return !scenario.store.stopped
        && (state.plan().isPresent() || !scenario.clock.instant().isBefore(state.day().gate()));
  }

  private static SlotValues bookedKw(Scenario scenario, LocalDay day) {
    return Delivered.scheduledKw(day, scenario.store.ledger.bookings(day, day));
  }

  /** A plan that was whole comes back, and serves its requests as well as before. */
  private static void aStopLeavesNoTraceOnADayThatHasNotBegun(Scenario scenario) {
    MemoryStore store = scenario.store;
    LocalDay day = Scenario.DAYS.get(0);
    if (store.stopped
        || !scenario.clock.instant().plusSeconds(3600).isBefore(day.start())
        || store.day(day.date()).plan().filter(plan -> plan.atRiskKwh() == 0).isEmpty()) {
      return;
    }
    DayState before = store.day(day.date());
    double bookedKwh = bookedKw(scenario, day).absoluteKwh();
    scenario.stopAndResume();
    scenario.settle();
    DayState after = store.day(day.date());
    assertThat(shortKwh(after))
        .as("the shortfall after a stop")
        .isLessThanOrEqualTo(shortKwh(before) + 0.1 * bookedKwh + 0.01);

    assertThat(
            after.live().stream()
                .filter(request -> request.item().request() instanceof Request.Cost))
        .allMatch(request -> request.status() == DayRequest.Status.MET);
  }

  /** Of the firm requests. That of a peak is not what its plan makes least. */
  private static double shortKwh(DayState state) {
    List<Agenda.Item> planned = state.plan().orElseThrow().plan().agenda().items();
    return state.live().stream()
        .filter(request -> planned.contains(request.item()) && request.item().request().isFirm())
        .mapToDouble(DayRequest::shortKwh)
        .sum();
  }
}
