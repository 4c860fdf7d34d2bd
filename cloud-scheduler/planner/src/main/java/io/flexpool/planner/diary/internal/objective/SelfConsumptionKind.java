package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Request;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.Optional;

/** Absorb production. Each kWh counts the same. */
record SelfConsumptionKind(Request.SelfConsumption request) implements RequestKind {
  @Override
  public Optional<Need> need(SlotValues poolBaselineKw) {
    return Optional.of(
        new Need(
            1,
            SlotValues.generate(
                request.slots(), t -> request.productionKw().get(t) - poolBaselineKw.get(t)),
            false));
  }

  @Override
  public Objective term(Terms terms, double weight) {
    return terms.energy(need(terms.poolBaselineKw()).orElseThrow(), weight);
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
  public Request restOfDay(int firstOpenSlot, SlotValues reboundKw) {
    return new Request.SelfConsumption(
        SlotValues.generate(
            request.slots(), t -> request.productionKw().get(t) - reboundKw.get(t)));
  }
}
