package io.flexpool.service.operation.rules;

import io.flexpool.input.Text;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Changes the activations of a day's plan, and judges its requests by what is left. The commitment
 * never shrinks: what cannot be made up for is at risk. It stores nothing.
 */
final class DayRevising {
  private final PoolSnapshot store;
  private final PlannerSetup setup;
  private final Instant now;
  private final DayState day;
  private final LocalDay local;
  private final DayState.PlanInForce inForce;
  private final PoolCycle cycle;

  /** The day must have a plan. */
  DayRevising(PoolSnapshot store, DayState day, PlannerSetup setup, Instant now) {
    this.store = store;
    this.setup = setup;
    this.now = now;
    this.day = day;
    this.local = day.day().day();
    this.inForce = day.plan().orElseThrow();
    this.cycle = setup.cycle(store.ledger(), now);
  }

  /** A day that has not begun, and lacks nothing, is only judged again. */
  DayChange revise() {
    PoolState pool = store.pool();
    DayPlan plan = inForce.plan();
    Instant slot = new DayRules(pool, day, now).slot();
    List<Booking> lost = store.ledger().lost(local, now);
    boolean needed =
        !lost.isEmpty()
            || inForce.atRiskKwh() > 0
            || !slot.isBefore(local.start())
            || day.basis().filter(basis -> basis.revisedSlot().equals(Instant.EPOCH)).isPresent();
    Revision revision =
        needed
            ? cycle.revise(
                local,
                new StandingRequest(pool, day).onLatestLoad(plan),
                setup.policy(pool, pool.experience()),
                lost)
            : DayChange.NO_REVISION;
    Trigger trigger = lost.isEmpty() && plan.usesStores() ? Trigger.REVISION : Trigger.REPAIR;
    return change(
        lost,
        local.slotStart(cycle.openSlot(local)),
        revision,
        trigger,
        day.basis().map(basis -> basis.revised(slot, day.offers().progress())));
  }

  /**
   * Gives up what is left of some assets' activations, from the next slot on. Empty if that changes
   * nothing.
   */
  Optional<DayChange> release(Predicate<String> assets, Trigger trigger) {
    List<Booking> open =
        store.ledger().standing(local).stream()
            .filter(
                booking -> assets.test(booking.asset()) && booking.activation().end().isAfter(now))
            .toList();
    boolean byStop = trigger == Trigger.STOP;
    return open.isEmpty() && !byStop
        ? Optional.empty()
        : Optional.of(
            change(
                open,
                Slots.plus(Slots.floor(now.minusNanos(1)), 1),
                DayChange.NO_REVISION,
                trigger,
                day.basis().map(basis -> basis.disturbed(byStop))));
  }

  /** For one whose change has been refused, or undone. */
  DayRequest judgedAsBooked(DayRequest request) {
    return judged(request, store.ledger().bookings(local, local), false);
  }

  private DayChange change(
      List<Booking> withdrawn,
      Instant from,
      Revision revision,
      Trigger trigger,
      Optional<PlanBasis> basis) {
    List<Booking> booked =
        revision.appliedTo(
            Revision.withdrawing(withdrawn, from).appliedTo(store.ledger().bookings(local, local)));
    SlotValues bookedKw = Delivered.scheduledKw(local, booked);
    boolean halted = basis.filter(PlanBasis::halted).isPresent();
    List<DayRequest> requests =
        day.requests().stream()
            .map(
                request ->
                    request.isLive()
                            && request.status() != DayRequest.Status.PENDING
                            && inForce.plan().agenda().items().contains(request.item())
                        ? judged(request, booked, halted)
                        : request)
            .toList();
    double atRiskKwh = Shortfall.totalKwh(inForce.plan().atRisk(bookedKw));
    boolean changes = !withdrawn.isEmpty() || !revision.isEmpty();
    int replaced = revision.dropped().size();
    LogEntry note =
        new LogEntry(
            LogEntry.SCHEDULER,
            "repair",
            "%s: %s activations lost, %s added, %s raised, %s kWh at risk"
                .formatted(
                    local.date(),
                    withdrawn.size(),
                    Math.max(revision.made().size() - replaced, 0),
                    replaced,
                    Text.fixed(atRiskKwh, 1)));
    return new DayChange(
        day.day(),
        requests,
        withdrawn,
        from,
        revision,
        changes
            ? Optional.of(
                new PlanEntry.Made(trigger, day.offers().all(), inForce.plan(), atRiskKwh))
            : Optional.empty(),
        basis,
        Optional.empty(),
        changes && trigger == Trigger.REPAIR ? List.of(note) : List.of());
  }

  private DayRequest judged(DayRequest request, List<Booking> booked, boolean halted) {
    DayPlan plan = inForce.plan();
    Verdict verdict =
        PoolCycle.verdict(local, cycle.brief(local, plan.agenda()), request.item(), booked);
    // A request for the lowest cost wants no offset, and is served for as long as its plan is
    // carried out.
    boolean abandoned =
        switch (request.item().request().kind()) {
          case COST ->
              halted
                  || (Delivered.scheduledKw(local, booked).absoluteKwh() == 0
                      && plan.plan().committedKw().absoluteKwh() > 0);
          case PEAK, SELF_CONSUMPTION, FOLLOW, LIMIT -> false;
        };
    return request.judged(
        abandoned ? DayRequest.Status.NOT_MET : DayRequest.Status.of(verdict), verdict.shortKwh());
  }
}
