package io.flexpool.service.operation.rules;

import io.flexpool.flexibility.Agenda;
import io.flexpool.input.Text;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.Decision;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans one day of a pool from its requests. It stores nothing. */
final class DayPlanning {
  private final PoolSnapshot store;
  private final PlannerSetup setup;
  private final Instant now;
  private final PoolState pool;
  private final DayState day;
  private final LocalDay local;
  private final PoolCycle cycle;

  DayPlanning(PoolSnapshot store, DayState day, PlannerSetup setup, Instant now) {
    this.store = store;
    this.setup = setup;
    this.now = now;
    this.pool = store.pool();
    this.day = day;
    this.local = day.day().day();
    this.cycle = setup.cycle(store.ledger(), now);
  }

  /**
   * For the loop, or for a contract that cannot wait for it. Before the gate, a changed request is
   * planned once more at the gate, with all offers.
   */
  DayChange follow(Trigger trigger) {
    DayRules rules = new DayRules(pool, day, now);
    Predicate<DayRequest> wasDue =
        request -> day.request(request.id()).filter(DayRequest::dueAtGate).isPresent();
    return plan(
        refreshed(day),
        trigger,
        rules.isPlanOutdated(),
        request -> !rules.isPastGate() && (trigger == Trigger.CONTRACT || wasDue.test(request)),
        List.of(),
        LogEntry.SCHEDULER);
  }

  /** For a person, who may set a request first. One that is not met is tried again at the gate. */
  DayChange onDemand(Optional<Agenda.Item> item, String actor) {
    PoolDay.requireOpen(local, now);
    DayState asked = item.map(each -> RequestRules.with(day, each, now)).orElse(day);
    if (pool.stopped()) {
      throw new ConflictException("the pool is stopped; resume it first");
    }
    DayRules rules = new DayRules(pool, asked, now);
    boolean settled =
        !asked.hasPendingRequests()
            && rules.dueForPlanning().isEmpty()
            && asked.live().stream()
                .noneMatch(request -> request.status() == DayRequest.Status.NOT_MET);
    if (settled
        && store.ledger().bookings(local, local).stream()
            .anyMatch(
                booking -> booking.activation().start().isBefore(setup.earliestChange(now)))) {
      throw new ConflictException(
          "the plan for "
              + local.date()
              + " is under way, and no request was added, changed or withdrawn");
    }
    DayState whole = refreshed(asked);
    boolean limited = day.stations().anyLimit() && day.offers().all() > 0;
    if (!limited
        && (whole.requests().isEmpty()
            || (whole.live().isEmpty() && pool.objective() != null && day.plan().isEmpty()))) {
      throw new ConflictException(
          pool.objective() == null && !day.stations().anyLimit()
              ? "there is no request for " + local.date() + " to plan"
              : local.date()
                  + " cannot be planned yet: "
                  + Missing.of(pool, day).stream()
                      .map(Missing::reason)
                      .collect(Collectors.joining("; ")));
    }
    // The answer must not depend on whether the loop has taken a change in a moment earlier.
    boolean takenIn =
        asked.hasPendingRequests()
            && day.plan().filter(old -> old.plan().agenda().equals(agenda(whole))).isPresent();
    return plan(
        whole,
        Trigger.DEMAND,
        takenIn || day.basis().filter(PlanBasis::halted).isPresent(),
        request -> !rules.isPastGate() && request.status() == DayRequest.Status.NOT_MET,
        item.map(each -> RequestRules.note(day, each, actor)).stream().toList(),
        actor);
  }

  Preview preview(Agenda.Item item) {
    DayState asked = refreshed(RequestRules.with(day, item, now));
    Decision decision = decide(asked, false, setup.policy(pool, reviewed()));
    Brief brief = cycle.brief(local, agenda(asked));
    return new Preview(
        decision,
        day.offers().all(),
        asked.live().stream()
            .collect(Collectors.toMap(DayRequest::id, request -> brief.wantedKw(request.item()))),
        decision.plan().map(plan -> cycle.promisedKw(local, plan)).orElse(Map.of()));
  }

  /**
   * @param replacing whether the plan in force makes way even if every changed request is refused
   */
  private DayChange plan(
      DayState asked,
      Trigger trigger,
      boolean replacing,
      Predicate<DayRequest> dueAtGate,
      List<LogEntry> earlier,
      String actor) {
    PoolState.Experience experience = reviewed();
    Decision decision = decide(asked, replacing, setup.policy(pool, experience));
    List<DayRequest> requests =
        promised(asked.requests(), decision).stream()
            .map(request -> judged(request, decision))
            .map(request -> request.withDueAtGate(dueAtGate.test(request)))
            .toList();

    int offers = day.offers().all();
    PlanEntry entry =
        decision
            .plan()
            .<PlanEntry>map(
                plan ->
                    new PlanEntry.Made(
                        trigger,
                        offers,
                        plan,
                        Shortfall.totalKwh(plan.atRisk(planned(decision).committedKw()))))
            .orElseGet(
                () -> new PlanEntry.Refused(trigger, offers, agenda(asked).objective(), decision));
    // A refusal leaves the plan in force as it was made, so the loop still sees what that is behind
    // on.
    Optional<PlanBasis> kept =
        day.basis().filter(unused -> decision.plan().isEmpty() && day.plan().isPresent());
    int usable = day.offers().usable();
    PlanBasis basis =
        kept.orElseGet(
            () ->
                new PlanBasis(
                    now,
                    trigger,
                    usable,
                    pool.confidence(),
                    pool.controlPercent(),
                    false,
                    new DayRules(pool, day, now).slot(),
                    day.offers().progress(),
                    day.stations().digest(),
                    day.tariffs()));
    LogEntry note =
        new LogEntry(
            actor,
            trigger == Trigger.RESUME ? "repair" : "plan",
            local.date() + ": " + summary(decision, trigger, requests));
    return new DayChange(
        day.day(),
        kept.isPresent() ? withOldStanding(requests) : requests,
        List.of(),
        local.slotStart(cycle.openSlot(local)),
        decision.revision(),
        Optional.of(entry),
        Optional.of(basis),
        Optional.of(experience),
        Stream.concat(earlier.stream(), Stream.of(note)).toList());
  }

  private Decision decide(DayState asked, boolean replacing, Policy policy) {
    Set<String> yielding =
        asked.live().stream()
            .filter(DayRequest::isStanding)
            .map(DayRequest::id)
            .collect(Collectors.toSet());
    Optional<DayPlan> before = day.plan().map(DayState.PlanInForce::plan);
    // A standing request that is gone, or one that has been replaced by a refused one, cannot stay
    // either.
    boolean standingEnds =
        day.live().stream().anyMatch(old -> old.isStanding() && !yielding.contains(old.id()));
    return before.isPresent() && (replacing || standingEnds)
        ? cycle.replan(local, agenda(asked), yielding, before.get(), policy)
        : cycle.decide(local, agenda(asked), yielding, before, policy);
  }

  private DayState refreshed(DayState asked) {
    return new StandingRequest(pool, asked).refreshed(() -> store.ledger().offeredKw(local));
  }

  /** Where no plan came of it, the standing request stays the one that the plan in force serves. */
  private List<DayRequest> withOldStanding(List<DayRequest> requests) {
    return requests.stream()
        .flatMap(
            request ->
                request.isStanding() ? day.request(request.id()).stream() : Stream.of(request))
        .toList();
  }

  private Agenda agenda(DayState asked) {
    return asked.live().isEmpty()
        ? Agenda.nothing(local.slots())
        : new Agenda(asked.live().stream().map(DayRequest::item).toList());
  }

  private List<DayRequest> promised(List<DayRequest> requests, Decision decision) {
    if (decision.plan().isEmpty()) {
      return requests;
    }
    Map<String, SlotValues> promisedKw = cycle.promisedKw(local, decision.plan().get());
    SlotValues nothing = SlotValues.constant(local.slots(), 0);
    // While a day had one request, nobody noted what was promised to it.
    SlotValues unnotedKw = day.plan().map(old -> old.plan().plan().servedKw()).orElse(nothing);
    return requests.stream()
        .map(
            request -> request.promisedKw().size() == 0 ? request.promising(unnotedKw, 0) : request)
        .map(
            request ->
                request.promising(
                    promisedKw.getOrDefault(request.id(), nothing), cycle.openSlot(local)))
        .toList();
  }

  /** Without a new plan, one that the plan in force was made for is served as that serves it. */
  private DayRequest judged(DayRequest request, Decision decision) {
    if (!request.isLive()) {
      return request;
    }
    if (decision.plan().isEmpty()
        && day.plan()
            .filter(old -> old.plan().agenda().items().contains(request.item()))
            .isPresent()) {
      return new DayRevising(store, day, setup, now).judgedAsBooked(request);
    }
    return decision.verdicts().stream()
        .filter(verdict -> verdict.id().equals(request.id()))
        .findFirst()
        .map(verdict -> request.judged(DayRequest.Status.of(verdict), verdict.shortKwh()))
        .orElse(request);
  }

  /** The pool's experience once yesterday is counted. */
  private PoolState.Experience reviewed() {
    PoolState.Experience stored = pool.experience();
    LocalDay yesterday = pool.today(now).day().plusDays(-1);
    if (yesterday.date().equals(stored.reviewedDay())) {
      return stored;
    }
    Policy policy = setup.policy(pool, stored);
    Policy next =
        store
            .day(yesterday.date())
            .plan()
            .map(past -> cycle.review(yesterday, past.plan(), policy))
            .orElse(policy);
    return new PoolState.Experience(
        setup.fixedReserve().isPresent() ? stored.reserve() : next.reserve(),
        next.record(),
        yesterday.date());
  }

  private String summary(Decision decision, Trigger trigger, List<DayRequest> requests) {
    if (decision.plan().isEmpty()) {
      return "the request was not met";
    }
    Plan plan = planned(decision);
    DayPlan made = decision.plan().get();
    double lessKwh =
        day.plan()
            .map(old -> Shortfall.totalKwh(Shortfall.between(old.plan().firmKw(), made.firmKw())))
            .orElse(0.0);
    return "%s kWh committed in %s activations, as %s"
            .formatted(
                Text.fixed(plan.committedKw().absoluteKwh(), 1),
                plan.activations().size(),
                trigger.reason())
        + (lessKwh > 0 ? "; " + Text.fixed(lessKwh, 2) + " kWh are no longer firm" : "")
        + (made.timeRanOut() ? "; time ran out" : "")
        + decision.verdicts().stream()
            .filter(verdict -> verdict.status() == Verdict.Status.NOT_MET)
            .map(verdict -> "; " + nameOf(verdict.id(), requests) + " was not met")
            .collect(Collectors.joining());
  }

  private static String nameOf(String id, List<DayRequest> requests) {
    return requests.stream().anyMatch(request -> request.id().equals(id) && request.isStanding())
        ? "the standing objective"
        : id;
  }

  private static Plan planned(Decision decision) {
    return ((Outcome.Planned) decision.outcome()).plan();
  }
}
