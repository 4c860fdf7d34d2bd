package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Request;
import io.flexpool.planner.Plan;
import io.flexpool.planner.course.Aim;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Bound;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.problem.Goal;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.List;

/** How good a plan is, and how good any could be. */
public record Score(Goal goal, String unit, double objective, double bound) {
  /**
   * For a request other than a cost: the peak from the first open slot on, or the energy that was
   * wanted less all that lacks.
   *
   * @param ownKw the bidders' part of {@code plannedKw}
   */
  public static Score of(
      Request request,
      SlotValues poolBaselineKw,
      SlotValues plannedKw,
      List<Bidder> bidders,
      SlotValues ownKw,
      int firstOpenSlot) {
    int slots = plannedKw.size();
    boolean peak = request instanceof Request.Peak;
    Aim asked = ObjectiveBuilder.literal(request, poolBaselineKw);
    double topKw =
        request instanceof Request.Peak cut ? Math.min(cut.targetKw(), cut.loadKw().max()) : 0;
    Aim aim =
        Aim.ofLack(
            SlotValues.generate(ownKw.size(), t -> asked.direction().get(t % slots)),
            SlotValues.generate(
                ownKw.size(),
                t ->
                    t >= slots || (peak && t < firstOpenSlot)
                        ? Double.NEGATIVE_INFINITY
                        : asked.lackKw(t, plannedKw.get(t) - ownKw.get(t))),
            peak);
    SlotValues lackKw = aim.lackKw(ownKw).map(kw -> Math.max(kw, 0));
    double lack = peak ? lackKw.max() : lackKw.stream().sum();
    double least = lack > 0 ? Math.max(0, Math.min(new Bound(aim, bidders).near(ownKw), lack)) : 0;
    double wantedKwh = request.wantedKw(poolBaselineKw).absoluteKwh();
    return peak
        ? new Score(Goal.LOWEST_PEAK, Goal.LOWEST_PEAK.unit(), topKw + lack, topKw + least)
        : new Score(
            Goal.MOST_ENERGY,
            Goal.MOST_ENERGY.unit(),
            wantedKwh - lack * Slots.HOURS,
            wantedKwh - least * Slots.HOURS);
  }

  public Plan toPlan(SlotValues wantedKw, SlotValues plannedKw, List<Assignment> activations) {
    return new Plan(goal, objective, bound, wantedKw, plannedKw, activations, unit);
  }
}
