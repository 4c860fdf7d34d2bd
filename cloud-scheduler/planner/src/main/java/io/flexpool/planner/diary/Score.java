package io.flexpool.planner.diary;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.Shift;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Offer;
import io.flexpool.planner.Plan;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.problem.Goal;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** How good a plan is, and how good any could be. */
record Score(Goal goal, String unit, double objective, double bound) {
  /** For a request other than a cost. The bound has every asset at the end of its power range. */
  static Score of(
      Request request,
      SlotValues plannedKw,
      List<Offer> offers,
      SlotValues poolBaselineKw,
      int firstOpenSlot) {
    SlotValues wantedKw = request.wantedKw(poolBaselineKw);
    SlotValues utmostKw =
        SlotValues.generate(
            plannedKw.size(),
            t -> {
              int direction = request instanceof Request.Peak || wantedKw.get(t) < 0 ? -1 : 1;
              return direction
                  * offers.stream()
                      .mapToDouble(offer -> utmostKw(offer.flexibility(), direction, t))
                      .sum();
            });
    ToDoubleFunction<SlotValues> objective =
        offsetsKw ->
            request instanceof Request.Peak peak
                ? IntStream.range(firstOpenSlot, offsetsKw.size())
                    .mapToDouble(t -> peak.loadKw().get(t) + offsetsKw.get(t))
                    .reduce(Math.min(peak.targetKw(), peak.loadKw().max()), Math::max)
                : Plan.served(offsetsKw, wantedKw).absoluteKwh();
    Goal goal = request instanceof Request.Peak ? Goal.LOWEST_PEAK : Goal.MOST_ENERGY;
    double reached = objective.applyAsDouble(plannedKw);
    return new Score(
        goal, goal.unit(), reached, goal.better(objective.applyAsDouble(utmostKw), reached));
  }

  Plan toPlan(SlotValues wantedKw, SlotValues plannedKw, List<Assignment> activations) {
    return new Plan(goal, objective, bound, wantedKw, plannedKw, activations, unit);
  }

  private static double utmostKw(Flexibility asset, int direction, int t) {
    Store store = asset.store();
    if (store != null) {
      double endKw =
          direction < 0
              ? store.down().powerKw().get(t)
              : Math.max(store.up().powerKw().get(t), store.reboundKw().get(t));
      return Math.max(direction * (endKw - asset.baselineKw().get(t)), 0);
    }
    double kw = 0;
    for (int start = 0; start <= t; start++) {
      for (Envelope envelope : asset.envelopes()) {
        kw =
            Math.max(
                kw, direction < 0 ? -envelope.downKw().get(start) : envelope.upKw().get(start));
      }
      for (Shift shift : asset.shifts()) {
        kw = Math.max(kw, direction * shift.kw().get(start));
      }
    }
    return kw;
  }
}
