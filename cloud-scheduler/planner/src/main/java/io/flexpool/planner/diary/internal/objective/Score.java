package io.flexpool.planner.diary.internal.objective;

import io.flexpool.planner.Plan;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.problem.Goal;
import io.flexpool.series.SlotValues;
import java.util.List;

/** How good a plan is, and how good any could be. */
public record Score(Goal goal, String unit, double objective, double bound) {

  public Plan toPlan(SlotValues wantedKw, SlotValues plannedKw, List<Assignment> activations) {
    return new Plan(goal, objective, bound, wantedKw, plannedKw, activations, unit);
  }

  public double gap() {
    return Goal.gap(objective, bound);
  }
}
