package io.flexpool.simulator.demo;

import io.flexpool.json.JsonObject;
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
    return delivery.number("committed_kwh");
  }

  double deliveredKwh() {
    return delivery.number("delivered_kwh");
  }

  /** The change against the twins in the slots with a commitment, in its direction. */
  double netEffectKwh() {
    SlotValues committedKw = plan.values("committed_kw");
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
