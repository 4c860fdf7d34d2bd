package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Request;
import io.flexpool.planner.Plan;
import io.flexpool.planner.course.ExpectedLack;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.Promised;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a plan owes to the letter for the rest of its day, so that a revision must make up for any
 * of it that is lost.
 *
 * @param needs at most one for each direction; minus infinity in a slot that owes nothing
 */
public record Obligation(List<Need> needs) {
  /** A shortfall under this share of the largest offset that is owed is not worth new setpoints. */
  private static final double NEGLIGIBLE = 0.005;

  /** Small enough that nobody is activated for a need that is just met. */
  private static final double SMOOTHING_KW = 1e-4;

  /**
   * A plan of shifts and envelopes owes all that it serves. Courses move as the day goes, and owe
   * only the firm requests. A saving is owed to nobody.
   */
  public static Obligation of(PoolPlanner.Commitment commitment) {
    Brief brief = commitment.brief();
    SlotValues baselineKw = brief.poolBaselineKw();
    if (commitment.usesStores()) {
      SlotValues wantedKw =
          brief.agenda().at(null).requests().stream()
              .filter(Request::isFirm)
              .map(request -> request.wantedKw(baselineKw))
              .reduce(brief.promised().kw(), Promised::larger);
      return bothWays(Plan.served(commitment.plannedKw(), wantedKw));
    }
    return RequestKind.of(brief.agenda().objective())
        .need(baselineKw)
        .filter(unused -> brief.agenda().items().size() == 1 && brief.agenda().stations().isEmpty())
        .map(need -> new Obligation(List.of(need.toKeep(commitment.plannedKw()))))
        .orElseGet(() -> bothWays(Plan.served(commitment.plannedKw(), brief.wantedKw())));
  }

  /** What is still owed from a slot on, beyond some offsets. */
  public Obligation beyond(SlotValues offsetsKw, int firstSlot) {
    return new Obligation(
        needs.stream()
            .map(
                need ->
                    new Need(
                        need.direction(),
                        SlotValues.generate(
                            need.kw().size(),
                            t ->
                                t < firstSlot
                                    ? Double.NEGATIVE_INFINITY
                                    : need.kw().get(t) - need.direction() * offsetsKw.get(t)),
                        false))
            .toList());
  }

  /** By slot, the offset that is owed; 0 where none is. */
  public SlotValues offsetsKw() {
    return SlotValues.generate(
        needs.get(0).kw().size(),
        t ->
            needs.stream()
                .mapToDouble(need -> need.direction() * Math.max(need.kw().get(t), 0))
                .sum());
  }

  /** Whether some offsets leave enough of it unmet to be worth a revision. */
  public boolean isMissedBy(SlotValues offsetsKw, int firstSlot) {
    return beyond(offsetsKw, firstSlot).offsetsKw().map(Math::abs).max()
        > Math.max(NEGLIGIBLE * offsetsKw().map(Math::abs).max(), 1e-3);
  }

  public Objective objective() {
    return needs.stream()
        .map(need -> need.pastMidnight(false))
        .<Objective>map(
            need ->
                new ExpectedLack(
                    need.direction(),
                    need.kw(),
                    need.kw().map(kw -> 1),
                    SMOOTHING_KW,
                    Terms.FIRM_PRICE))
        .reduce(Objective::plus)
        .orElseThrow();
  }

  static Obligation bothWays(SlotValues offsetsKw) {
    return new Obligation(
        Stream.of(-1, 1)
            .map(
                direction ->
                    new Need(
                        direction,
                        offsetsKw.map(
                            kw -> direction * kw > 0 ? direction * kw : Double.NEGATIVE_INFINITY),
                        false))
            .toList());
  }
}
