package io.flexpool.planner.diary;

import io.flexpool.flexibility.Request;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;

/**
 * What a request needs of a pool's offsets, slot by slot.
 *
 * @param direction the way in which an offset helps
 * @param needKw negative where there is room to go the other way; minus infinity for any room
 */
record Demand(SlotValues direction, SlotValues needKw) {
  static Demand of(Request request, SlotValues poolBaselineKw) {
    SlotValues wantedKw = request.wantedKw(poolBaselineKw);
    return Need.of(request, poolBaselineKw)
        .map(need -> new Demand(wantedKw.map(kw -> need.direction()), need.kw()))
        .orElseGet(
            () ->
                new Demand(
                    wantedKw.map(kw -> kw < 0 ? -1 : 1),
                    wantedKw.map(kw -> kw == 0 ? Double.NEGATIVE_INFINITY : Math.abs(kw))));
  }

  double lackKw(int slot, double offsetKw) {
    return needKw.get(slot) - direction.get(slot) * offsetKw;
  }
}
