package io.flexpool.service.operation;

import io.flexpool.json.JsonBuilder;
import io.flexpool.service.operation.rules.PlannerSetup;
import io.flexpool.service.operation.rules.Reconciler;
import io.flexpool.service.storage.Pools;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Gives the loop its database, and times its plans. */
@Singleton
class ReconcilerBean {
  @Produces
  @Singleton
  Reconciler reconciler(Pools pools, PlannerSetup setup, MeterRegistry meters, Clock clock) {
    return new Reconciler(
        pools,
        setup,
        clock,
        change ->
            change
                .entry()
                .filter(entry -> entry.trigger().isPlanning())
                .ifPresent(
                    entry ->
                        meters
                            .timer(
                                "flexpool.planning",
                                "trigger",
                                JsonBuilder.label(entry.trigger()),
                                "outcome",
                                change.madeAPlan() ? "planned" : "not_met")
                            .record(entry.solveTime())));
  }
}
