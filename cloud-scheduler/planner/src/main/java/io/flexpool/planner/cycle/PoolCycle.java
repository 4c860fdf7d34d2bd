package io.flexpool.planner.cycle;

import io.flexpool.flexibility.Agenda;
import io.flexpool.message.Offer;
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
import io.flexpool.planner.diary.StationLoad;
import io.flexpool.planner.diary.StationPlan;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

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
    // To ask for the same day again, before it begins, is to ask for a fresh plan.
    Optional<DayPlan> binding =
        before.filter(plan -> openSlot(day) > 0 || !plan.agenda().equals(agenda));
    Admission admission = admission(day, yielding, before, binding, usual);
    return admission.decide(
        agenda,
        rest ->
            before
                .map(plan -> own(rest, yielding).equals(own(plan.agenda().items(), yielding)))
                .orElseGet(
                    () ->
                        rest.isEmpty()
                            && ledger.stations(day).stream().noneMatch(StationLoad::hasLimit)));
  }

  /**
   * The same for a day whose plan must make way, whatever is refused. All that it promised still
   * binds.
   */
  public Decision replan(
      LocalDay day, Agenda agenda, Set<String> yielding, DayPlan before, Policy usual) {
    return admission(day, yielding, Optional.of(before), Optional.of(before), usual)
        .decide(agenda, rest -> false);
  }

  public void carryOut(LocalDay day, Decision decision) {
    ledger.book(day, decision.revision());
  }

  /** Makes up for what is lost, and revises the courses. What is owed never shrinks. */
  public Repair repair(LocalDay day, DayPlan plan, Policy usual) {
    List<Booking> lost = ledger.lost(day, now);
    Revision revision = revise(day, plan, usual, lost);
    ledger.withdraw(day, lost, day.slotStart(openSlot(day)));
    ledger.book(day, revision);
    return new Repair(lost.size(), revision);
  }

  /**
   * What a repair books once the {@code lost} are withdrawn from the open slot on. It changes
   * nothing.
   */
  public Revision revise(LocalDay day, DayPlan plan, Policy usual, List<Booking> lost) {
    Instant lastSlot = Slots.plus(Slots.floor(now), -1);
    Metering metering = ledger.metering(day, Slots.plus(lastSlot, 1 - PoolPlanner.METERED_SLOTS));
    Revision withdrawal = Revision.withdrawing(lost, day.slotStart(openSlot(day)));
    List<Booking> standing = new Revision(lost, List.of()).appliedTo(ledger.standing(day));
    return planner(day, withdrawal.appliedTo(bookingsAround(day)), of(plan, usual))
        .revise(
            () -> usableOffers(day),
            new PoolPlanner.Commitment(
                brief(day, plan.agenda()).with(plan.promised()),
                plan.plan().committedKw(),
                plan.firmKw(),
                plan.usesStores(),
                plan.heatPrice()),
            () -> metering,
            Delivered.shareIn(day, standing, metering, lastSlot));
  }

  /** How far the activations, as they are now, meet the requests of a plan. */
  public List<Verdict> verdicts(LocalDay day, DayPlan plan, SlotValues bookedKw) {
    Brief brief = brief(day, plan.agenda());
    return plan.agenda().items().stream()
        .map(
            item ->
                item.station() == null
                    ? Verdict.of(item, brief.poolBaselineKw(), bookedKw)
                    : verdict(day, brief, item, ledger.bookings(day, day)))
        .toList();
  }

  /** How far some bookings meet one request. At a station, only those of its homes count. */
  public static Verdict verdict(
      LocalDay day, Brief brief, Agenda.Item item, List<Booking> bookings) {
    Optional<Set<String>> assets =
        Optional.ofNullable(item.station()).map(id -> brief.station(id).assets());
    return Verdict.of(
        item,
        brief.baselineKw(item),
        Delivered.scheduledKw(
            day,
            assets
                .map(
                    own ->
                        bookings.stream().filter(booking -> own.contains(booking.asset())).toList())
                .orElse(bookings)));
  }

  /** The part of a plan's commitment that each of its requests asked for, by id. */
  public Map<String, SlotValues> promisedKw(LocalDay day, DayPlan plan) {
    Brief brief = brief(day, plan.agenda());
    return plan.agenda().items().stream()
        .collect(
            Collectors.toMap(
                Agenda.Item::id,
                item ->
                    Plan.served(
                        Optional.ofNullable(item.station())
                            .map(plan.stations()::get)
                            .map(StationPlan::committedKw)
                            .orElseGet(plan.plan()::servedKw),
                        brief.wantedKw(item))));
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

  /**
   * With nothing promised. Its baseline is what was offered and, where they count, the last whole
   * day of the other buildings.
   */
  public Brief brief(LocalDay day, Agenda agenda) {
    return new Brief(
        agenda,
        Promised.nothing(day.slots()),
        Brief.countsWholePool(agenda) ? wholePoolKw(day) : ledger.offeredKw(day),
        ledger.stations(day),
        ledger.homePrices(day));
  }

  public SlotValues wholePoolKw(LocalDay day) {
    SlotValues offeredKw = ledger.offeredKw(day);
    SlotValues otherKw = ledger.withoutOfferKw(day);
    return SlotValues.generate(day.slots(), t -> offeredKw.get(t) + otherKw.get(t));
  }

  private static Set<Agenda.Item> own(List<Agenda.Item> items, Set<String> yielding) {
    return items.stream().filter(item -> !yielding.contains(item.id())).collect(Collectors.toSet());
  }

  /** The control group is the one that the plan was made with, whatever the pool says by now. */
  private static Policy of(DayPlan plan, Policy usual) {
    return new Policy(usual.confidence(), plan.controlShare(), usual.reserve(), usual.record());
  }

  private Admission admission(
      LocalDay day,
      Set<String> yielding,
      Optional<DayPlan> before,
      Optional<DayPlan> binding,
      Policy usual) {
    // A control group must be left alone for all of its day.
    Policy policy =
        before.filter(unused -> openSlot(day) > 0).map(plan -> of(plan, usual)).orElse(usual);
    PoolPlanner planner = planner(day, bookingsAround(day), policy);
    List<Offer> offers = usableOffers(day);
    return new Admission(
        brief -> planner.plan(offers, brief),
        agenda -> brief(day, agenda),
        policy,
        yielding,
        before,
        binding,
        openSlot(day));
  }

  private List<Booking> bookingsAround(LocalDay day) {
    return ledger.bookings(day.plusDays(-BINDING_DAYS), day.plusDays(BINDING_DAYS));
  }

  private PoolPlanner planner(LocalDay day, List<Booking> bookings, Policy policy) {
    return new PoolPlanner(
        day, earliestChange, bookings, ledger.recentActivations(day), policy, settings);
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
