package io.flexpool.simulator.demo;

import io.flexpool.json.JsonObject;
import io.flexpool.time.LocalDay;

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

  int guardStops() {
    return delivery.object("stopped").names().size();
  }
}
