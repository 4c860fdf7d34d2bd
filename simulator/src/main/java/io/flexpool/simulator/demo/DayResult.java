package io.flexpool.simulator.demo;

import io.flexpool.json.JsonObject;
import io.flexpool.planner.Plan;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.util.stream.IntStream;

/** A finished day: the service's plan and delivery, and what the houses really did. */
record DayResult(LocalDay day, JsonObject plan, JsonObject delivery, DayMeter.Measured measured) {
  int activations() {
    return plan.list("activations", activation -> activation).size();
  }

  double requestedKwh() {
    return plan.values("wanted_kw").absoluteKwh();
  }

  double committedKwh() {
    return balance("promised_kwh");
  }

  double firmKwh() {
    return balance("firm_kwh");
  }

  /** Pre-heating and rebound, and whatever else the plan holds that nobody asked for. */
  double sideEffectsKwh() {
    return balance("side_effects_kwh");
  }

  private SlotValues servedKw() {
    return Plan.served(plan.values("committed_kw"), plan.values("wanted_kw"));
  }

  double deliveredKwh() {
    return balance("delivered_kwh");
  }

  private double balance(String field) {
    return delivery.object("balance").number(field);
  }

  /** The change against the twins in the slots with a commitment, in its direction. */
  double netEffectKwh() {
    SlotValues committedKw = servedKw();
    return Slots.HOURS
        * IntStream.range(0, committedKw.size())
            .mapToDouble(
                t ->
                    Math.signum(committedKw.get(t))
                        * (measured.actualLoadKw().get(t) - measured.baselineLoadKw().get(t)))
            .sum();
  }

  int guardStops() {
    return delivery.integer("stopped");
  }
}
