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

/** Sums up a day's bookings, courses among them, as a plan. */
final class CoursePlan {
  private CoursePlan() {}

  /** The bound has every asset at the end of its power range in every slot. */
  static Plan of(
      Timetable timetable,
      List<Booking> bookings,
      List<Offer> offers,
      Request request,
      SlotValues baselineKw,
      int firstOpenSlot) {
    SlotValues plannedKw = timetable.offsetsKw(asset -> true);
    SlotValues wantedKw = request.wantedKw(baselineKw);
    int direction = request instanceof Request.Peak ? -1 : 1;
    SlotValues utmostKw =
        SlotValues.generate(
            plannedKw.size(),
            t ->
                direction
                    * offers.stream()
                        .mapToDouble(offer -> utmostKw(offer.flexibility(), direction, t))
                        .sum());
    ToDoubleFunction<SlotValues> objective =
        offsetsKw ->
            request instanceof Request.Peak peak
                ? IntStream.range(firstOpenSlot, offsetsKw.size())
                    .mapToDouble(t -> peak.loadKw().get(t) + offsetsKw.get(t))
                    .reduce(Math.min(peak.targetKw(), peak.loadKw().max()), Math::max)
                : Plan.served(offsetsKw, wantedKw).absoluteKwh();
    Goal goal = direction < 0 ? Goal.LOWEST_PEAK : Goal.MOST_ENERGY;
    double reached = objective.applyAsDouble(plannedKw);
    return new Plan(
        goal,
        reached,
        goal.better(objective.applyAsDouble(utmostKw), reached),
        wantedKw,
        plannedKw,
        bookings.stream()
            .map(
                booking ->
                    new Assignment(
                        booking.asset(),
                        timetable.firstSlot(booking),
                        booking.activation().offsetsKw()))
            .toList());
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
