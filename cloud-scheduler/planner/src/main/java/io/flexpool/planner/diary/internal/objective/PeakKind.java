package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Request;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.Optional;

/** Bring a load's peak down. Only its worst slot counts. */
record PeakKind(Request.Peak request) implements RequestKind {
  @Override
  public Optional<Need> need(SlotValues poolBaselineKw) {
    return Optional.of(new Need(-1, request.loadKw().map(kw -> kw - request.targetKw()), true));
  }

  @Override
  public Objective term(Terms terms, double weight) {
    return terms.peak(need(terms.poolBaselineKw()).orElseThrow().kw()).times(weight);
  }

  @Override
  public Verdict.Status statusInPart() {
    return Verdict.Status.PARTLY_MET;
  }

  @Override
  public boolean countsWholePool() {
    return false;
  }

  @Override
  public boolean isPaperProblem() {
    return true;
  }

  @Override
  public Scoring scoring(SlotValues poolBaselineKw) {
    return Scoring.ofPeak(Math.min(request.targetKw(), request.loadKw().max()));
  }

  /** A peak that has already passed must not keep the rest of the day from being cut. */
  @Override
  public Request restOfDay(int firstOpenSlot, SlotValues reboundKw) {
    return new Request.Peak(
        SlotValues.generate(
            request.slots(),
            t -> {
              double loadKw = request.loadKw().get(t) + reboundKw.get(t);
              return t < firstOpenSlot ? Math.min(loadKw, request.targetKw()) : loadKw;
            }),
        request.targetKw());
  }
}
