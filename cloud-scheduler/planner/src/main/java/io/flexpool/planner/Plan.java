package io.flexpool.planner;

import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.problem.Goal;
import io.flexpool.series.SlotValues;
import java.util.List;

/**
 * Who does what, and what that adds up to.
 *
 * @param objective the peak in kW, the energy in kWh, the number of activations or the change of
 *     cost
 * @param bound proved: no plan has a better objective
 * @param wantedKw the offsets that would meet the request in full
 */
public record Plan(
    Goal goal,
    double objective,
    double bound,
    SlotValues wantedKw,
    SlotValues committedKw,
    List<Assignment> activations,
    String unit) {
  /** In the unit of its goal. */
  public Plan(
      Goal goal,
      double objective,
      double bound,
      SlotValues wantedKw,
      SlotValues committedKw,
      List<Assignment> activations) {
    this(goal, objective, bound, wantedKw, committedKw, activations, goal.unit());
  }

  public Plan {
    activations = List.copyOf(activations);
  }

  /** How far the plan can be from the best, as a share of its objective. */
  public double gap() {
    return Goal.gap(objective, bound);
  }

  /** The part of the commitment that goes the way that was wanted, and no further. */
  public SlotValues servedKw() {
    return served(committedKw, wantedKw);
  }

  /** The rest of the commitment: pre-heating, rebound, and what a long shift gives besides. */
  public SlotValues sideEffectsKw() {
    SlotValues servedKw = servedKw();
    return SlotValues.generate(servedKw.size(), t -> committedKw.get(t) - servedKw.get(t));
  }

  public static SlotValues served(SlotValues committedKw, SlotValues wantedKw) {
    return SlotValues.generate(
        wantedKw.size(),
        t ->
            Math.max(
                Math.min(wantedKw.get(t), 0),
                Math.min(committedKw.get(t), Math.max(wantedKw.get(t), 0))));
  }

  /** The slots in which less is committed than was wanted. */
  public List<Shortfall> shortfalls() {
    return Shortfall.between(wantedKw, committedKw);
  }
}
