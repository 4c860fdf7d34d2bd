package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Request;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.course.Aim;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** All that the planner does differently for one kind of request. */
public sealed interface RequestKind
    permits PeakKind, SelfConsumptionKind, FollowKind, LimitKind, CostKind {
  static RequestKind of(Request request) {
    return switch (request.kind()) {
      case PEAK -> new PeakKind((Request.Peak) request);
      case SELF_CONSUMPTION -> new SelfConsumptionKind((Request.SelfConsumption) request);
      case FOLLOW -> new FollowKind((Request.Follow) request);
      case LIMIT -> new LimitKind((Request.Limit) request);
      case COST -> new CostKind((Request.Cost) request);
    };
  }

  Request request();

  /** Empty for a request that has no one direction. */
  Optional<Need> need(SlotValues poolBaselineKw);

  /** Its part of the objective of a search. */
  Objective term(Terms terms, double weight);

  /** How a plan for it is scored, from the shortfall that is left. */
  default Scoring scoring(SlotValues poolBaselineKw) {
    return Scoring.ofEnergy(request().wantedKw(poolBaselineKw));
  }

  /** How good the courses of a search are, and how good any could be. */
  default Score score(SearchResult result) {
    return result.scoreShortfall(
        literal(result.poolBaselineKw()), scoring(result.poolBaselineKw()));
  }

  /** Its status if it falls short, though the plan gives it something. */
  Verdict.Status statusInPart();

  /** Whether it is refused unless it can be met in full. */
  default boolean isAllOrNothing() {
    return false;
  }

  /** The same, to be met as far as it can be. */
  default Request inPart() {
    return request();
  }

  /** Whether buildings without an offer count too. */
  boolean countsWholePool();

  /** Whether the paper has a problem that means the same. */
  boolean isPaperProblem();

  /** The prices that it is planned at, if it asks for the lowest cost. */
  default Optional<Tariff> tariff() {
    return Optional.empty();
  }

  /**
   * For a solver that knows nothing of the time or of the day before: with the rebound that is due,
   * and without what has passed.
   */
  default Request restOfDay(int firstOpenSlot, SlotValues reboundKw) {
    return request();
  }

  /** What it needs within its day, if it is taken at its word. */
  default Aim literal(SlotValues poolBaselineKw) {
    SlotValues wantedKw = request().wantedKw(poolBaselineKw);
    return need(poolBaselineKw)
        .map(Need::aim)
        .orElseGet(
            () ->
                Aim.ofLack(
                    wantedKw.map(kw -> kw < 0 ? -1 : 1),
                    wantedKw.map(kw -> kw == 0 ? Double.NEGATIVE_INFINITY : Math.abs(kw)),
                    false));
  }

  /** How far some offsets meet it. */
  default Verdict verdict(String id, SlotValues poolBaselineKw, SlotValues offsetsKw) {
    Aim asked = literal(poolBaselineKw);
    SlotValues wantedKw = request().wantedKw(poolBaselineKw);
    List<Shortfall> shortfalls =
        IntStream.range(0, offsetsKw.size())
            .mapToObj(t -> new Shortfall(t, wantedKw.get(t), asked.lackKw(t, offsetsKw.get(t))))
            .filter(shortfall -> shortfall.shortKw() > 10 * Problem.TOLERANCE_KW)
            .toList();
    boolean gains = Shortfall.totalKwh(shortfalls) < wantedKw.absoluteKwh();
    return new Verdict(
        id,
        shortfalls.isEmpty() ? Verdict.Status.MET : gains ? statusInPart() : Verdict.Status.NOT_MET,
        shortfalls);
  }
}
