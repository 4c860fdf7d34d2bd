package io.flexpool.planner.cycle;

import io.flexpool.flexibility.Agenda;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.Promised;
import io.flexpool.planner.diary.Reserve;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans a pool's days, keeps their promises as they run, and learns from them. */
public final class PoolCycle {
  /** An activation binds an asset for no longer than this. */
  private static final int BINDING_DAYS = 2;

  /** What a repair did. */
  public record Repair(int lost, Revision revision) {
    public boolean isEmpty() {
      return lost == 0 && revision.isEmpty();
    }
  }

  private final Ledger ledger;
  private final Settings settings;
  private final Instant now;
  private final Instant earliestChange;

  /** What is decided {@code now} reaches the gateways by {@code earliestChange}. */
  public PoolCycle(Ledger ledger, Settings settings, Instant now, Instant earliestChange) {
    this.ledger = ledger;
    this.settings = settings;
    this.now = now;
    this.earliestChange = earliestChange;
  }

  /**
   * Plans the rest of a day, and changes nothing. A request to follow in full that cannot be met is
   * refused, and what was promised under its id stays.
   *
   * @param yielding the ids of requests that only take what the others leave
   */
  public Decision decide(
      LocalDay day, Agenda agenda, Set<String> yielding, Optional<DayPlan> before, Policy usual) {
    List<Offer> offers = usableOffers(day);
    // A control group must be left alone for all of its day.
    Policy policy =
        before.filter(unused -> openSlot(day) > 0).map(plan -> of(plan, usual)).orElse(usual);
    PoolPlanner planner = planner(day, policy);
    // To ask for the same day again, before it begins, is to ask for a fresh plan.
    Optional<DayPlan> binding =
        before.filter(plan -> openSlot(day) > 0 || !plan.agenda().equals(agenda));
    List<Verdict> verdicts = new ArrayList<>();
    Duration spent = Duration.ZERO;
    for (Agenda rest = agenda; ; ) {
      Agenda asked = rest;
      SlotValues baselineKw = baselineKw(day, asked);
      Promised promised =
          binding
              .map(plan -> plan.promisedUnder(asked, yielding, baselineKw, openSlot(day)))
              .orElseGet(() -> Promised.nothing(day.slots()));
      PoolPlanner.Result result = planner.plan(offers, new Brief(asked, promised, baselineKw));
      spent = spent.plus(result.outcome().solveTime());
      Optional<Verdict> refused = refusal(asked, promised, baselineKw, result.outcome());
      if (refused.isEmpty()) {
        Plan plan = ((Outcome.Planned) result.outcome()).plan();
        asked.items().stream()
            .filter(item -> verdicts.stream().noneMatch(each -> each.id().equals(item.id())))
            .map(item -> Verdict.of(item, baselineKw, plan.committedKw()))
            .toList()
            .forEach(verdicts::add);
        DayPlan made = DayPlan.of(asked, promised, result, policy, spent);
        DayPlan whole =
            binding
                .map(old -> made.after(old, baselineKw(day, old.agenda()), openSlot(day)))
                .orElse(made);
        return new Decision(result.outcome(), Optional.of(whole), result.revision(), verdicts);
      }
      Verdict verdict = refused.get();
      boolean first = verdicts.stream().noneMatch(each -> each.id().equals(verdict.id()));
      List<Agenda.Item> items = without(asked, verdict.id(), before.filter(unused -> first));
      if (first) {
        verdicts.add(verdict);
      }
      List<Agenda.Item> standing = before.map(plan -> plan.agenda().items()).orElse(List.of());
      boolean unchanged =
          before.isPresent()
              ? set(items, yielding).equals(set(standing, yielding))
              : items.isEmpty();
      if (unchanged) {
        Outcome outcome =
            result.outcome() instanceof Outcome.NotMet notMet
                ? notMet
                : new Outcome.NotMet(false, verdict.shortfalls(), spent);
        return new Decision(
            outcome, Optional.empty(), new Revision(List.of(), List.of()), verdicts);
      }
      rest = items.isEmpty() ? Agenda.nothing(day.slots()) : new Agenda(items);
    }
  }

  public void carryOut(LocalDay day, Decision decision) {
    ledger.book(day, decision.revision());
  }

  /** Makes up for what is lost, and revises the courses. What is owed never shrinks. */
  public Repair repair(LocalDay day, DayPlan plan, Policy usual) {
    List<Booking> lost = ledger.lost(day, now);
    ledger.withdraw(day, lost, day.slotStart(openSlot(day)));
    Instant lastSlot = Slots.plus(Slots.floor(now), -1);
    Metering metering = ledger.metering(day, Slots.plus(lastSlot, 1 - PoolPlanner.METERED_SLOTS));
    Revision revision =
        planner(day, of(plan, usual))
            .revise(
                () -> usableOffers(day),
                new PoolPlanner.Commitment(
                    new Brief(plan.agenda(), plan.promised(), baselineKw(day, plan.agenda())),
                    plan.plan().committedKw(),
                    plan.firmKw(),
                    plan.usesStores(),
                    plan.heatPrice()),
                () -> metering,
                Delivered.shareIn(day, ledger.standing(day), metering, lastSlot));
    ledger.book(day, revision);
    return new Repair(lost.size(), revision);
  }

  /** How far the activations, as they are now, meet the requests of a plan. */
  public List<Verdict> verdicts(LocalDay day, DayPlan plan, SlotValues bookedKw) {
    SlotValues baselineKw = baselineKw(day, plan.agenda());
    return plan.agenda().items().stream()
        .map(item -> Verdict.of(item, baselineKw, bookedKw))
        .toList();
  }

  /** The part of a plan's commitment that each of its requests asked for, by id. */
  public Map<String, SlotValues> promisedKw(LocalDay day, DayPlan plan) {
    SlotValues baselineKw = baselineKw(day, plan.agenda());
    SlotValues servedKw = plan.plan().servedKw();
    return plan.agenda().items().stream()
        .collect(
            Collectors.toMap(
                Agenda.Item::id,
                item -> Plan.served(servedKw, item.request().wantedKw(baselineKw))));
  }

  /** The policy once a day is over: its reserve and its record have taken that day in. */
  public Policy review(LocalDay day, DayPlan plan, Policy policy) {
    List<Booking> bookings = ledger.bookings(day, day);
    Metering metering = ledger.metering(day, day.start());
    SlotValues servedKw = plan.plan().servedKw();
    return new Policy(
        policy.confidence(),
        policy.controlShare(),
        Reserve.after(policy.reserve(), Delivered.of(day, bookings, metering).shareOf(servedKw)),
        policy.record().after(day, ledger.offers(day), bookings, servedKw, metering));
  }

  /** The offered baselines and, where they count, the last whole day of the other buildings. */
  private SlotValues baselineKw(LocalDay day, Agenda agenda) {
    return Brief.countsWholePool(agenda) ? wholePoolKw(day) : ledger.offeredKw(day);
  }

  public SlotValues wholePoolKw(LocalDay day) {
    SlotValues offeredKw = ledger.offeredKw(day);
    SlotValues otherKw = ledger.withoutOfferKw(day);
    return SlotValues.generate(day.slots(), t -> offeredKw.get(t) + otherKw.get(t));
  }

  /** The last of the new requests to follow in full that an outcome does not meet. */
  private static Optional<Verdict> refusal(
      Agenda agenda, Promised promised, SlotValues baselineKw, Outcome outcome) {
    if (outcome instanceof Outcome.NotMet notMet) {
      return Optional.of(
          new Verdict(agenda.items().get(0).id(), Verdict.Status.NOT_MET, notMet.shortfalls()));
    }
    SlotValues plannedKw = ((Outcome.Planned) outcome).plan().committedKw();
    return agenda.items().stream()
        .filter(item -> RequestKind.of(item.request()).isAllOrNothing())
        .filter(item -> !promised.requests().contains(item.id()))
        .map(item -> Verdict.of(item, baselineKw, plannedKw))
        .filter(verdict -> verdict.status() == Verdict.Status.NOT_MET)
        .reduce((earlier, later) -> later);
  }

  /** With a request as the plan before had it, or else without it. */
  private static List<Agenda.Item> without(Agenda agenda, String id, Optional<DayPlan> before) {
    return Stream.concat(
            agenda.items().stream().filter(item -> !item.id().equals(id)),
            before.stream()
                .flatMap(plan -> plan.agenda().items().stream())
                .filter(item -> item.id().equals(id)))
        .toList();
  }

  private static Set<Agenda.Item> set(List<Agenda.Item> items, Set<String> yielding) {
    return items.stream().filter(item -> !yielding.contains(item.id())).collect(Collectors.toSet());
  }

  /** The control group is the one that the plan was made with, whatever the pool says by now. */
  private static Policy of(DayPlan plan, Policy usual) {
    return new Policy(usual.confidence(), plan.controlShare(), usual.reserve(), usual.record());
  }

  private PoolPlanner planner(LocalDay day, Policy policy) {
    return new PoolPlanner(
        day,
        earliestChange,
        ledger.bookings(day.plusDays(-BINDING_DAYS), day.plusDays(BINDING_DAYS)),
        ledger.recentActivations(day),
        policy,
        settings);
  }

  private List<Offer> usableOffers(LocalDay day) {
    Set<String> unavailable = ledger.unavailable();
    return ledger.offers(day).stream()
        .filter(offer -> !unavailable.contains(offer.asset()))
        .toList();
  }

  /** The first slot that a plan made now can still change. */
  public int openSlot(LocalDay day) {
    return Math.max(0, Slots.index(day.start(), earliestChange.minusNanos(1)) + 1);
  }
}
