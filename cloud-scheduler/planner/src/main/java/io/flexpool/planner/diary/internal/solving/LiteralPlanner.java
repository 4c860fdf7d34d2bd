package io.flexpool.planner.diary.internal.solving;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Planner;
import io.flexpool.planner.Settings;
import io.flexpool.planner.course.internal.SearchDriver;
import io.flexpool.planner.diary.Band;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.internal.day.PlanningContext;
import io.flexpool.planner.diary.internal.day.ShiftBookings;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Plans one request beside a day's bookings, with every baseline taken at its word. */
public record LiteralPlanner(PlanningContext context) {
  /** An outcome, and the bookings that it adds. */
  public record Added(Outcome outcome, List<Booking> bookings) {}

  /** Plans one request. {@code reboundKw} is what the day before has left. */
  public Added plan(
      SolverChoice solver, List<Offer> offers, Request request, SlotValues reboundKw) {
    long began = System.nanoTime();
    ShiftBookings bookings = context.shiftBookings();
    List<Flexibility> open =
        offers.stream()
            .sorted(Comparator.comparingInt(context::served))
            .map(bookings::stillOpen)
            .toList();
    Request rest = RequestKind.of(request).restOfDay(context.firstOpenSlot(), reboundKw);
    Map<String, Offer> byAsset =
        offers.stream().collect(Collectors.toMap(Offer::asset, offer -> offer));
    Function<String, Offer> offerOf = asset -> Objects.requireNonNull(byAsset.get(asset));
    Settings settings = context.settings();
    if (solver == SolverChoice.SHIFTS) {
      SearchDriver driver = new SearchDriver(Deadline.in(settings.timeLimit()));
      ShiftSearch.Found found =
          new ShiftSearch(open, driver)
              .plan(
                  rest,
                  Band.baselineKw(offers, request.slots()),
                  context.policy().reserve(),
                  settings.gap());
      return new Added(
          new Outcome.Planned(
              found.plan(), Duration.ofNanos(System.nanoTime() - began), driver.ranOutOfTime()),
          found.picks().parallelStream()
              .map(pick -> bookings.book(offerOf.apply(pick.asset()), pick))
              .toList());
    }
    Outcome outcome = Planner.plan(open, rest, settings);
    List<Assignment> assignments =
        outcome instanceof Outcome.Planned planned ? planned.plan().activations() : List.of();
    return new Added(
        outcome,
        assignments.stream()
            .map(each -> bookings.book(offerOf.apply(each.asset()), each))
            .toList());
  }
}
