package io.flexpool.service.operation.rules;

import io.flexpool.flexibility.Request;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.Decision;
import java.time.Duration;

/** The next revision in a day's list of plans. */
public sealed interface PlanEntry {
  Trigger trigger();

  int offers();

  Duration solveTime();

  /** A plan that is in force from now on. */
  record Made(Trigger trigger, int offers, DayPlan plan, double atRiskKwh) implements PlanEntry {
    @Override
    public Duration solveTime() {
      return plan.solveTime();
    }
  }

  /** A request was not met, and any plan before stays in force. */
  record Refused(Trigger trigger, int offers, Request request, Decision decision)
      implements PlanEntry {
    @Override
    public Duration solveTime() {
      return decision.outcome().solveTime();
    }
  }
}
