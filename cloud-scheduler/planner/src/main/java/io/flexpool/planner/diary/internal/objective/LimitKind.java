package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Request;
import io.flexpool.input.Checks;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.Optional;

/** Keep the pool's power under a limit. */
record LimitKind(Request.Limit request) implements RequestKind {
  @Override
  public Optional<Need> need(SlotValues poolBaselineKw) {
    SlotValues limitKw = request.poolLimitKw();
    return Optional.of(
        new Need(
            -1,
            SlotValues.generate(
                request.slots(),
                t ->
                    Double.isNaN(limitKw.get(t))
                        ? -Checks.MAX_POWER_KW
                        : poolBaselineKw.get(t) - limitKw.get(t)),
            false));
  }

  @Override
  public Objective term(Terms terms, double weight) {
    return terms.limit(need(terms.poolBaselineKw()).orElseThrow(), weight);
  }

  @Override
  public Verdict.Status statusInPart() {
    return Verdict.Status.NOT_MET;
  }

  @Override
  public boolean countsWholePool() {
    return true;
  }

  @Override
  public boolean isPaperProblem() {
    return false;
  }
}
