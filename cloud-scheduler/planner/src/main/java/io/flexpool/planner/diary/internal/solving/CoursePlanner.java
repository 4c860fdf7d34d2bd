package io.flexpool.planner.diary.internal.solving;

import io.flexpool.flexibility.Request;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.CourseSearch;
import io.flexpool.planner.course.internal.SearchDriver;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.StationPlan;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.diary.internal.day.PlanningContext;
import io.flexpool.planner.diary.internal.objective.Tariff;
import io.flexpool.planner.diary.internal.risk.FirmCapacity;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Plans any agenda in one {@link CourseSearch}, of stores, shifts and envelopes alike. */
public final class CoursePlanner {
  private final PlanningContext context;
  private final LocalDay day;
  private final int openSlot;
  private final List<Offer> offers;

  public CoursePlanner(PlanningContext context, List<Offer> offers) {
    this.context = context;
    this.day = context.day();
    this.openSlot = context.firstOpenSlot();
    this.offers = offers;
  }

  public PoolPlanner.Result plan(Brief brief) {
    long began = System.nanoTime();
    SearchDriver driver = new SearchDriver(Deadline.in(context.settings().timeLimit()));
    Revision cleared = cleared(brief);
    PlanningContext kept = context.after(cleared);
    DaySchedule before = new DaySchedule(day, kept.bookings());
    // Nothing is kept in reserve from a firm request.
    boolean firm = brief.agenda().requests().stream().anyMatch(Request::isFirm);
    PoolBidders bidders =
        new PoolBidders(
            kept,
            before,
            offers,
            PoolBidders::hasStore,
            firm ? 1 : 1 - context.policy().reserve(),
            brief);

    SlotValues noError = SlotValues.constant(day.slots() + Course.AFTER_SLOTS, 0);
    AgendaSearch search =
        new AgendaSearch(
            bidders.all(),
            brief,
            bidders.forecast(offers, brief, before, noError),
            objectives -> bidders.stations(brief, objectives, before, noError),
            driver);

    Revision made =
        bidders
            .bookStores(search.courses(), true)
            .and(new Revision(List.of(), bidders.bookOthers(search.courses())));
    DaySchedule after = new DaySchedule(day, made.appliedTo(kept.bookings()));
    SlotValues plannedKw = after.offsetsKw(asset -> true);
    // The firm part is one thread's work, and is done while the others prove the bound.
    ForkJoinTask<SlotValues> firmKw =
        ForkJoinTask.adapt(
                () ->
                    FirmCapacity.firmKw(
                        offers, after, Plan.served(plannedKw, brief.wantedKw()), context.policy()))
            .fork();
    Plan plan = search.plan(plannedKw, after.assignments());
    return new PoolPlanner.Result(
        new Outcome.Planned(
            plan, Duration.ofNanos(System.nanoTime() - began), driver.ranOutOfTime()),
        cleared.and(made),
        firmKw.join(),
        bidders.hasStores(),
        search.heatPrice(),
        brief.agenda().stations().stream()
            .collect(
                Collectors.toMap(
                    id -> id, id -> stationPlan(brief, id, made.appliedTo(kept.bookings())))));
  }

  private StationPlan stationPlan(Brief brief, String id, List<Booking> bookings) {
    Set<String> assets = brief.station(id).assets();
    DaySchedule own =
        new DaySchedule(
            day, bookings.stream().filter(booking -> assets.contains(booking.asset())).toList());
    SlotValues plannedKw = own.offsetsKw(asset -> true);
    return new StationPlan(
        plannedKw,
        FirmCapacity.firmKw(
            offers.stream().filter(offer -> assets.contains(offer.asset())).toList(),
            own,
            Plan.served(plannedKw, brief.wantedKw(id)),
            context.policy()));
  }

  /**
   * Of the bookings that are no store's: drops those that have not begun, and ends those whose main
   * phase nobody wants any more.
   */
  private Revision cleared(Brief brief) {
    Instant open = day.slotStart(openSlot);
    SlotValues wantedKw = brief.wantedKw();
    Set<String> storeAssets =
        offers.stream().filter(PoolBidders::hasStore).map(Offer::asset).collect(Collectors.toSet());
    List<Booking> dropped = new ArrayList<>();
    List<Booking> shortened = new ArrayList<>();
    for (Booking booking : context.own()) {
      Activation activation = booking.activation();
      boolean begun = activation.start().isBefore(open);
      boolean isStores = storeAssets.contains(booking.asset());
      if (!isStores && !begun) {
        dropped.add(booking);
      } else if (!isStores
          && Tariff.of(brief.agenda()).isEmpty()
          && isInVain(booking, wantedKw)
          && brief.stations().stream()
              .noneMatch(
                  station -> station.hasLimit() && station.assets().contains(booking.asset()))) {
        dropped.add(booking);
        booking.until(open).ifPresent(shortened::add);
      }
    }
    return new Revision(dropped, shortened);
  }

  private boolean isInVain(Booking booking, SlotValues wantedKw) {
    Activation activation = booking.activation();
    int first = Slots.index(day.start(), activation.start());
    IntToDoubleFunction kw = t -> activation.offsetsKw().get(t - first);
    int[] main =
        IntStream.range(openSlot, first + activation.offsetsKw().size())
            .filter(t -> kw.applyAsDouble(t) != 0 && kw.applyAsDouble(t) * booking.ceilingKw() >= 0)
            .toArray();
    return main.length > 0
        && IntStream.of(main).noneMatch(t -> kw.applyAsDouble(t) * wantedKw.get(t) > 0);
  }
}
