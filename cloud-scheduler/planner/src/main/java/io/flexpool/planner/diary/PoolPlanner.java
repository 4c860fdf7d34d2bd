package io.flexpool.planner.diary;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.diary.internal.day.PlanningContext;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.planner.diary.internal.risk.FirmCapacity;
import io.flexpool.planner.diary.internal.risk.Nowcast;
import io.flexpool.planner.diary.internal.solving.CoursePlanner;
import io.flexpool.planner.diary.internal.solving.LiteralPlanner;
import io.flexpool.planner.diary.internal.solving.Redispatch;
import io.flexpool.planner.diary.internal.solving.SolverChoice;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Plans a pool's day, and revises it as it runs. */
public final class PoolPlanner {
  /** How many slots of metering a revision looks back on. */
  public static final int METERED_SLOTS = Nowcast.WINDOW_SLOTS;

  /**
   * A plan, and the part of it that is promised.
   *
   * @param firmKw what will be delivered with the policy's confidence, hour by hour
   * @param usesStores whether it is made of courses, and so is to be revised in every slot
   * @param heatPrice at which a plan for the lowest cost keeps the rooms as warm; otherwise 0
   * @param stations those that its requests name, by id
   */
  public record Result(
      Outcome outcome,
      Revision revision,
      SlotValues firmKw,
      boolean usesStores,
      double heatPrice,
      Map<String, StationPlan> stations) {
    public Result(
        Outcome outcome,
        Revision revision,
        SlotValues firmKw,
        boolean usesStores,
        double heatPrice) {
      this(outcome, revision, firmKw, usesStores, heatPrice, Map.of());
    }
  }

  /**
   * What a plan set out to do.
   *
   * @param plannedKw the sum of its activations when it was made
   */
  public record Commitment(
      Brief brief, SlotValues plannedKw, SlotValues firmKw, boolean usesStores, double heatPrice) {}

  private final PlanningContext context;

  /**
   * Nothing can change before {@code earliestStart}. The bookings are those in and around the day.
   * Where there is a choice, assets with fewer {@code recentActivations} serve first.
   */
  public PoolPlanner(
      LocalDay day,
      Instant earliestStart,
      List<Booking> bookings,
      Map<String, Integer> recentActivations,
      Policy policy,
      Settings settings) {
    this.context =
        new PlanningContext(day, earliestStart, bookings, recentActivations, policy, settings);
  }

  /** For a pool whose buildings have all offered. */
  public Result plan(List<Offer> all, Request request) {
    return plan(all, new Brief(Agenda.of(request), Band.baselineKw(all, context.day().slots())));
  }

  /** Plans the rest of the day anew. What has begun goes on for as long as it serves. */
  public Result plan(List<Offer> all, Brief brief) {
    List<Offer> offers = context.withoutControlGroup(all);
    SolverChoice solver = SolverChoice.of(context, offers, brief);
    return switch (solver) {
      case COURSES -> new CoursePlanner(context, offers).plan(brief);
      case PAPER, SHIFTS -> {
        Request request = brief.agenda().objective();
        Result result = planLiterally(solver, offers, request);
        // A request that was accepted earlier can no longer be refused.
        yield result.outcome instanceof Outcome.NotMet && !brief.promised().requests().isEmpty()
            ? planLiterally(solver, offers, RequestKind.of(request).inPart())
            : result;
      }
    };
  }

  /**
   * Plans the rest of the day anew from the latest offers and meters, and keeps the commitment.
   *
   * @param all the offers of the gateways that can be reached
   * @param deliveredShare how much of their offsets the activations gave in the last slot measured
   */
  public Revision revise(
      Supplier<List<Offer>> all,
      Commitment commitment,
      Supplier<Metering> metering,
      double deliveredShare) {
    return new Redispatch(context, commitment, deliveredShare)
        .revise(() -> context.withoutControlGroup(all.get()), metering);
  }

  private Result planLiterally(SolverChoice solver, List<Offer> offers, Request request) {
    Revision cleared = new Revision(context.own(), List.of());
    LiteralPlanner.Added added =
        new LiteralPlanner(context.after(cleared))
            .plan(solver, offers, request, context.overnightKw(offers));
    SlotValues firmKw =
        added.outcome() instanceof Outcome.Planned planned
            ? FirmCapacity.firmKw(
                offers,
                new DaySchedule(context.day(), added.bookings()),
                planned.plan().servedKw(),
                context.policy())
            : SlotValues.constant(request.slots(), 0);
    return new Result(
        added.outcome(), new Revision(cleared.dropped(), added.bookings()), firmKw, false, 0);
  }
}
