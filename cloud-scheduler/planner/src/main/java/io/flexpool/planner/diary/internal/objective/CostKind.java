package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Request;
import io.flexpool.planner.course.EnergyBill;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.Optional;

/** Pay the least. No offset is owed to anybody. */
record CostKind(Request.Cost request) implements RequestKind {
  @Override
  public Optional<Need> need(SlotValues poolBaselineKw) {
    return Optional.empty();
  }

  @Override
  public Objective term(Terms terms, double weight) {
    Tariff tariff = new Tariff(request);
    double scale = tariff.scale();
    Objective energy = new EnergyBill(tariff.prices().map(price -> scale * price));
    double charge = request.peakChargePerKw();
    return (charge == 0
            ? energy
            : energy.plus(
                terms.peak(tariff.excessKw(terms.poolBaselineKw())).times(scale * charge)))
        .times(weight);
  }

  @Override
  public Verdict.Status statusInPart() {
    return Verdict.Status.PARTLY_MET;
  }

  @Override
  public boolean countsWholePool() {
    return true;
  }

  @Override
  public boolean isPaperProblem() {
    return false;
  }

  @Override
  public Optional<Tariff> tariff() {
    return Optional.of(new Tariff(request));
  }

  @Override
  public Score score(SearchResult result) {
    return new Tariff(request).score(result);
  }
}
