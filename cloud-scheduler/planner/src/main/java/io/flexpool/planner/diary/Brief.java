package io.flexpool.planner.diary;

import io.flexpool.flexibility.Agenda;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.series.SlotValues;

/**
 * The planning request: what a pool's day is planned for.
 *
 * @param poolBaselineKw includes the buildings that have not offered, where {@link
 *     #countsWholePool} says so
 */
public record Brief(Agenda agenda, Promised promised, SlotValues poolBaselineKw) {
  /** With nothing promised yet. */
  public Brief(Agenda agenda, SlotValues poolBaselineKw) {
    this(agenda, Promised.nothing(poolBaselineKw.size()), poolBaselineKw);
  }

  /** Whether buildings without an offer count too, as they do for a limit or a cost. */
  public static boolean countsWholePool(Agenda agenda) {
    return agenda.requests().stream()
        .anyMatch(request -> RequestKind.of(request).countsWholePool());
  }

  public SlotValues wantedKw() {
    return promised.orMore(agenda.wantedKw(poolBaselineKw));
  }
}
