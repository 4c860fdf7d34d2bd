package io.flexpool.planner.io;

import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.dispatch.Assignment;

/** The JSON form of an outcome. */
public final class OutcomeJson {
  private OutcomeJson() {}

  public static JsonBuilder write(Outcome outcome) {
    JsonBuilder json = new JsonBuilder();
    if (outcome instanceof Outcome.NotMet notMet) {
      json.put("status", notMet.proved() ? "cannot_be_met" : "no_plan_found")
          .put("explanation", notMet.explanation())
          .put("shortfalls", notMet.shortfalls(), OutcomeJson::write);
    } else {
      Outcome.Planned planned = (Outcome.Planned) outcome;
      Plan plan = planned.plan();
      json.put("status", "planned")
          .put("time_ran_out", planned.timeRanOut())
          .put("objective", plan.objective())
          .put("unit", plan.unit())
          .put("bound", plan.bound())
          .put("gap", plan.gap())
          .put("wanted_kw", plan.wantedKw())
          .put("committed_kw", plan.committedKw())
          .put("side_effects_kw", plan.sideEffectsKw())
          .put("shortfalls", plan.shortfalls(), OutcomeJson::write)
          .put("activations", plan.activations(), OutcomeJson::write);
    }
    return json.put("solve_ms", outcome.solveTime().toNanos() / 1e6);
  }

  /** A plan, with the part of it that is promised. */
  public static JsonBuilder write(PoolPlanner.Result result, Policy policy) {
    JsonBuilder json = write(result.outcome());
    return result.outcome() instanceof Outcome.NotMet
        ? json
        : json.put("firm_kw", result.firmKw())
            .put("confidence", policy.confidence())
            .put("control_percent", Math.rint(1e8 * policy.controlShare()) / 1e6)
            .put("uses_stores", result.usesStores())
            .put("heat_price", result.heatPrice());
  }

  public static JsonBuilder write(Shortfall shortfall) {
    return new JsonBuilder()
        .put("slot", shortfall.slot())
        .put("wanted_kw", shortfall.wantedKw())
        .put("short_kw", shortfall.shortKw());
  }

  public static JsonBuilder write(Assignment activation) {
    return new JsonBuilder()
        .put("asset", activation.asset())
        .put("start_slot", activation.startSlot())
        .put("offsets_kw", activation.offsetsKw());
  }
}
