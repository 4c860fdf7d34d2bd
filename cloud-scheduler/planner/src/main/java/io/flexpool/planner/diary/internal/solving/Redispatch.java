package io.flexpool.planner.diary.internal.solving;

import io.flexpool.input.Checks;
import io.flexpool.message.Offer;
import io.flexpool.planner.Plan;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.CourseSearch;
import io.flexpool.planner.course.Warmth;
import io.flexpool.planner.course.internal.Cooling;
import io.flexpool.planner.course.internal.SearchDriver;
import io.flexpool.planner.course.internal.StationTerm;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.diary.internal.day.PlanningContext;
import io.flexpool.planner.diary.internal.objective.ObjectiveBuilder;
import io.flexpool.planner.diary.internal.objective.Obligation;
import io.flexpool.planner.diary.internal.risk.Nowcast;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.function.Supplier;

/**
 * The one way to revise a day. Assets get a turn in a search that starts from what is booked:
 * stores now and then, and everybody while something that is owed has no asset, or their station is
 * over its limit.
 */
public final class Redispatch {
  /** Unless it was disturbed, a store has its turn once in this many slots. */
  private static final int TURN_SLOTS = 8;

  /** A measured shortfall is expected to last this long. */
  private static final int SHORTFALL_SLOTS = 2;

  /** How often everybody is asked at most. */
  private static final int SWEEPS = 3;

  private final PlanningContext context;
  private final PoolPlanner.Commitment commitment;
  private final int openSlot;
  private final DaySchedule schedule;
  private final Obligation owed;

  /**
   * @param deliveredShare how much of their offsets the activations gave in the last slot measured
   */
  public Redispatch(
      PlanningContext context, PoolPlanner.Commitment commitment, double deliveredShare) {
    this.context = context;
    this.commitment = commitment;
    this.openSlot = context.firstOpenSlot();
    this.schedule = new DaySchedule(context.day(), context.bookings());
    Obligation planned = Obligation.of(commitment);
    // Stores state their own charge. Shifts and envelopes show only on the meter how they are
    // doing.
    double missedShare = commitment.usesStores() ? 0 : 1 - Math.min(deliveredShare, 1);
    SlotValues servingKw =
        Plan.served(
            schedule.offsetsKw(asset -> true),
            planned.offsetsKw().map(kw -> Math.signum(kw) * Checks.MAX_POWER_KW));
    this.owed =
        planned.beyond(
            SlotValues.generate(
                servingKw.size(),
                t -> t < openSlot + SHORTFALL_SLOTS ? -missedShare * servingKw.get(t) : 0),
            openSlot);
  }

  public Revision revise(Supplier<List<Offer>> usable, Supplier<Metering> metering) {
    Brief brief = commitment.brief();
    if (!commitment.usesStores()
        && brief.stationsInPlay().isEmpty()
        && !owed.isMissedBy(schedule.offsetsKw(asset -> true), openSlot)) {
      return new Revision(List.of(), List.of());
    }
    List<Offer> offers = usable.get();
    PoolBidders bidders =
        new PoolBidders(
            context,
            schedule,
            offers,
            offer -> commitment.usesStores() && PoolBidders.hasStore(offer),
            1,
            brief);
    SlotValues fixedKw = bidders.fixedKw(schedule);
    Obligation due = owed.beyond(fixedKw, openSlot);
    SlotValues errorShare =
        commitment.usesStores()
            ? Nowcast.errorShare(
                offers, schedule, metering.get(), openSlot, context.policy().record())
            : SlotValues.constant(context.day().slots() + Course.AFTER_SLOTS, 0);
    ObjectiveBuilder objectives =
        new ObjectiveBuilder(brief, bidders.forecast(offers, brief, schedule, errorShare));
    List<StationTerm> stations = bidders.stations(brief, objectives, schedule, errorShare);
    CourseSearch search =
        new CourseSearch(
            bidders.all(),
            commitment.usesStores()
                ? objectives.keeping(commitment.firmKw(), commitment.plannedKw(), fixedKw)
                : due.objective(),
            stations,
            Warmth.at(commitment.heatPrice()),
            context.day().slots() + Course.AFTER_SLOTS);

    SearchDriver driver = new SearchDriver(Deadline.in(context.settings().timeLimit()));
    search.choose(i -> !bidders.isStore(i) || hasTurn(bidders.offerOf(i)));
    driver.improve(search, Cooling.none(1));
    search.choose(i -> true);
    Cooling sweeps = Cooling.none(SWEEPS);
    driver.improve(search, () -> due.isMissedBy(search.poolKw(), openSlot) && sweeps.prepare());

    search.relieveStations(driver::isLate);
    List<Course> courses = search.courses();
    Revision ofStores = bidders.bookStores(courses, false);
    return ofStores.and(
        new Headroom(context.after(ofStores), owed)
            .fit(bidders.bookOthers(courses), !commitment.usesStores() && stations.isEmpty()));
  }

  private boolean hasTurn(Offer offer) {
    return Math.floorMod(offer.asset().hashCode() + openSlot, TURN_SLOTS) == 0
        || !offer.issuedAt().isBefore(context.day().slotStart(openSlot - 1));
  }
}
