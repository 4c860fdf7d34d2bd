package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Request;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.Optional;

/** Give certain offsets, which may go both ways. */
record FollowKind(Request.Follow request) implements RequestKind {
  @Override
  public Optional<Need> need(SlotValues poolBaselineKw) {
    return Optional.empty();
  }

  @Override
  public Objective term(Terms terms, double weight) {
    return terms.atLeast(
        request.requestKw().map(kw -> kw + Math.signum(kw) * request.marginKw()), weight);
  }

  @Override
  public Verdict.Status statusInPart() {
    return request.partial() ? Verdict.Status.PARTLY_MET : Verdict.Status.NOT_MET;
  }

  @Override
  public boolean countsWholePool() {
    return false;
  }

  @Override
  public boolean isPaperProblem() {
    return !request.steersMargin();
  }

  @Override
  public boolean isAllOrNothing() {
    return !request.partial();
  }

  @Override
  public Request inPart() {
    return new Request.Follow(
        request.requestKw(), request.marginKw(), true, request.steersMargin());
  }
}
