package io.flexpool.planner.diary;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.diary.internal.day.PlanningContext;
import io.flexpool.planner.diary.internal.risk.FirmCapacity;
import io.flexpool.planner.diary.internal.risk.Nowcast;
import io.flexpool.planner.diary.internal.solving.CoursePlanner;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Plans a pool's day and revises it as it runs. One of the paper's requests, to a pool without
 * stores, is solved as it stands through the {@link Diary}. All else is a {@link CoursePlanner}'s.
 */
public final class PoolPlanner {
  /** How many slots of metering a revision looks back on. */
  public static final int METERED_SLOTS = Nowcast.WINDOW_SLOTS;

  /**
   * A plan, and the part of it that is promised.
   *
   * @param firmKw what will be delivered with the policy's confidence, hour by hour
   * @param usesStores whether it is made of courses, and so is to be revised in every slot
   * @param heatPrice at which a plan for the lowest cost keeps the rooms as warm; otherwise 0
   */
  public record Result(
      Outcome outcome,
      Revision revision,
      SlotValues firmKw,
      boolean usesStores,
      double heatPrice) {}

  /**
   * What a plan set out to do.
   *
   * @param plannedKw the sum of its activations when it was made
   */
  public record Commitment(
      Brief brief, SlotValues plannedKw, SlotValues firmKw, boolean usesStores, double heatPrice) {}

  private final PlanningContext context;

  /** The first four are those of a {@link Diary}. The bookings include the day's own. */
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
    Request request = brief.agenda().objective();
    boolean exact = context.settings().method() == Settings.Method.MILP;
    boolean simple =
        offers.stream()
            .map(Offer::flexibility)
            .allMatch(
                asset ->
                    asset.store() == null
                        && (asset.shifts().isEmpty() || !(request instanceof Request.Follow)));
    // The paper's margin is spare capacity. That of a named request is steered too, which makes
    // more of it firm.
    boolean steeredMargin =
        request instanceof Request.Follow follow
            && follow.marginKw() > 0
            && brief.agenda().request(Agenda.MAIN).isEmpty();
    if (!brief.isPapers() || steeredMargin || context.isUnderWay() || !(exact || simple)) {
      return new CoursePlanner(context, offers).plan(brief);
    }
    Revision cleared = new Revision(context.own(), List.of());
    Diary.Result result =
        context
            .after(cleared)
            .diary()
            .plan(
                offers,
                withRebound(request, context.overnightKw(offers)),
                context.policy().reserve(),
                context.settings());
    return new Result(
        result.outcome(),
        new Revision(cleared.dropped(), result.bookings()),
        result.outcome() instanceof Outcome.Planned planned
            ? FirmCapacity.firmKw(
                offers,
                new DaySchedule(context.day(), result.bookings()),
                planned.plan().servedKw(),
                context.policy())
            : SlotValues.constant(request.slots(), 0),
        false,
        0);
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
    if (!commitment.usesStores) {
      return repair(
          context, () -> context.withoutControlGroup(all.get()), commitment, deliveredShare);
    }
    List<Offer> offers = context.withoutControlGroup(all.get());
    Revision ofStores = new CoursePlanner(context, offers).revise(commitment, metering.get());
    List<Offer> menus = CoursePlanner.menus(offers);
    return menus.isEmpty()
        ? ofStores
        : ofStores.and(repair(context.after(ofStores), () -> menus, commitment, deliveredShare));
  }

  /** A saving that is lost is owed to nobody, so only what was wanted is made up for. */
  private static Revision repair(
      PlanningContext now,
      Supplier<List<Offer>> offers,
      Commitment commitment,
      double deliveredShare) {
    Brief brief = commitment.brief;
    Optional<Need> need =
        Need.of(brief.agenda().objective(), brief.poolBaselineKw())
            .filter(unused -> brief.agenda().items().size() == 1);
    SlotValues keptKw =
        need.isPresent()
            ? commitment.plannedKw
            : Plan.served(commitment.plannedKw, brief.wantedKw());
    Diary.Repair repair = now.diary().repair(offers, need, keptKw, deliveredShare, now.settings());
    Set<List<Object>> raised =
        repair.raised().stream().map(PoolPlanner::identity).collect(Collectors.toSet());
    return new Revision(
            now.bookings().stream().filter(booking -> raised.contains(identity(booking))).toList(),
            repair.raised())
        .and(new Revision(List.of(), repair.added()));
  }

  private static Request withRebound(Request request, SlotValues reboundKw) {
    if (request instanceof Request.Peak peak) {
      return new Request.Peak(
          SlotValues.generate(peak.slots(), t -> peak.loadKw().get(t) + reboundKw.get(t)),
          peak.targetKw());
    }
    return request instanceof Request.SelfConsumption self
        ? new Request.SelfConsumption(
            SlotValues.generate(self.slots(), t -> self.productionKw().get(t) - reboundKw.get(t)))
        : request;
  }

  private static List<Object> identity(Booking booking) {
    return List.of(booking.asset(), booking.activation().start());
  }
}
