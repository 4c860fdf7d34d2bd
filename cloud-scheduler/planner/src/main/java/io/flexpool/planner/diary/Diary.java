package io.flexpool.planner.diary;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.diary.internal.day.PlanningContext;
import io.flexpool.planner.diary.internal.solving.LiteralPlanner;
import io.flexpool.planner.diary.internal.solving.Redispatch;
import io.flexpool.planner.diary.internal.solving.SolverChoice;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A day's schedule: what is already booked in and around it, and so what is still open.
 *
 * @deprecated {@link PoolPlanner} plans and revises any day.
 */
@Deprecated
public final class Diary {
  /** An outcome, and the activations that it adds. */
  public record Result(Outcome outcome, List<Booking> bookings) {}

  /** New activations, and standing ones with new offsets. */
  public record Repair(List<Booking> added, List<Booking> raised) {
    public boolean isEmpty() {
      return added.isEmpty() && raised.isEmpty();
    }
  }

  private final LocalDay day;
  private final Instant earliestStart;
  private final List<Booking> bookings;
  private final Map<String, Integer> recentActivations;

  /**
   * Nothing new may start before {@code earliestStart}. Where there is a choice, assets with fewer
   * {@code recentActivations} serve first.
   */
  public Diary(
      LocalDay day,
      Instant earliestStart,
      List<Booking> bookings,
      Map<String, Integer> recentActivations) {
    this.day = day;
    this.earliestStart = earliestStart;
    this.bookings = List.copyOf(bookings);
    this.recentActivations = recentActivations;
  }

  public Result plan(List<Offer> offers, Request request, double reserve, Settings settings) {
    SolverChoice solver =
        SolverChoice.literal(
            offers.stream().map(Offer::flexibility).toList(), request, settings.method());
    LiteralPlanner.Added added =
        new LiteralPlanner(context(reserve, settings)).plan(solver, offers, request, nothing());
    return new Result(added.outcome(), added.bookings());
  }

  /**
   * Makes up for what a commitment lacks: from assets that are in reserve or have recovered, then
   * from the headroom of those at work.
   *
   * @param need what the commitment was made for; empty for a request to follow
   * @param deliveredShare how much of their offsets the activations gave in the last slot measured
   */
  public Repair repair(
      Supplier<List<Offer>> offers,
      Optional<Need> need,
      SlotValues committedKw,
      double deliveredShare,
      Settings settings) {
    Request request =
        need.map(Need::toRequest).orElseGet(() -> new Request.Follow(committedKw, 0, true));
    Revision revision =
        new Redispatch(
                context(0, settings),
                new PoolPlanner.Commitment(
                    new Brief(Agenda.of(request), nothing()), committedKw, nothing(), false, 0),
                deliveredShare)
            .revise(offers, () -> new Metering(Map.of()));
    Map<Boolean, List<Booking>> byRaised =
        revision.made().stream()
            .collect(
                Collectors.partitioningBy(
                    made ->
                        revision.dropped().stream()
                            .anyMatch(
                                old ->
                                    old.asset().equals(made.asset())
                                        && old.activation()
                                            .start()
                                            .equals(made.activation().start()))));
    return new Repair(
        byRaised.getOrDefault(false, List.of()), byRaised.getOrDefault(true, List.of()));
  }

  /** The slots in which the activations give less of what was wanted than was committed. */
  public List<Shortfall> shortOf(SlotValues committedKw, SlotValues wantedKw) {
    return Shortfall.between(
        Plan.served(committedKw, wantedKw),
        new DaySchedule(day, bookings).offsetsKw(asset -> true));
  }

  public List<Assignment> assignments() {
    return context(0, Settings.DEFAULT).own().stream()
        .map(booking -> booking.toAssignment(day.start()))
        .toList();
  }

  private PlanningContext context(double reserve, Settings settings) {
    return new PlanningContext(
        day,
        earliestStart,
        bookings,
        recentActivations,
        new Policy(Policy.DEFAULT_CONFIDENCE, 0, reserve, TrackRecord.NONE),
        settings);
  }

  private SlotValues nothing() {
    return SlotValues.constant(day.slots(), 0);
  }
}
