package io.flexpool.planner.shifting;

import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Bound;
import io.flexpool.planner.course.CertainLack;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.CourseSearch;
import io.flexpool.planner.course.Warmth;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.function.BiPredicate;

/** Cools a {@link CourseSearch} on a need that is taken at its word, until its lack is proved. */
final class ShiftSweeps {
  private static final int SWEEPS = 40;
  private static final int SAMPLE_SWEEPS = 9;

  /** The whole of a sampled pool has no more than these. */
  private static final int LARGE_SWEEPS = 6;

  private static final double FIRST_SMOOTHING = 0.25;
  private static final double LAST_SMOOTHING = 0.012;

  /** Many assets answer together in a large pool, and would hardly move on a steeper peak. */
  private static final double LARGE_SMOOTHING = 0.06;

  private final List<Bidder> bidders;
  private final Need need;
  private final CertainLack objective;
  private final CourseSearch search;
  private final boolean large;
  private List<Course> best = List.of();
  private double bestLack;
  private double bound;
  private int sampleSweeps;

  /** The need runs past the day's end, as courses do. */
  ShiftSweeps(List<Bidder> bidders, Need need) {
    this.bidders = bidders;
    this.need = need;
    this.objective = new CertainLack(need.direction(), need.kw(), need.worstSlot());
    this.search = new CourseSearch(bidders, objective, Warmth.at(0), need.kw().size());
    this.large = search.isSampled();
    this.bestLack = need.lack(SlotValues.constant(need.kw().size(), 0));
  }

  /** Empty if nothing is gained. */
  List<Course> courses() {
    return best;
  }

  double lack() {
    return bestLack;
  }

  /** Proved: no choice of shifts and shares lacks less. */
  double bound() {
    return Math.min(bound, bestLack);
  }

  /** Whether the need is met in full or, in a large pool, is by its sample. */
  boolean mayMeet(Deadline deadline) {
    if (!large) {
      return run((lack, least) -> least > 0, deadline).lack() <= 0;
    }
    sample();
    return need.lack(search.poolKw()) <= 0;
  }

  /** {@code isEnough} is asked with the lack and its bound. */
  ShiftSweeps run(BiPredicate<Double, Double> isEnough, Deadline deadline) {
    if (large) {
      sample();
    }
    Bound proof = new Bound(need.aim(), bidders);
    for (int sweep = 0;
        sweep < (large ? LARGE_SWEEPS : SWEEPS)
            && bestLack > 0
            && (sweep == 0 || !deadline.hasPassed());
        sweep++) {
      coolTo(large ? SWEEPS : sweep);
      if (search.isSampled()) {
        search.spread(() -> false);
      } else {
        search.sweep(() -> false);
      }
      double lack = need.lack(search.poolKw());
      if (lack < bestLack) {
        bestLack = lack;
        best = search.courses();
      }
      if (bestLack > 0 && (large ? sweep < 2 || sweep % 2 == 1 : sweep % 4 == 3)) {
        bound = Math.max(bound, proof.at(objective.weights()));

        if (isEnough.test(bestLack, bound())) {
          break;
        }
      }
      learn();
    }
    return this;
  }

  private void sample() {
    for (; bestLack > 0 && sampleSweeps < SAMPLE_SWEEPS; sampleSweeps++) {
      coolTo(sampleSweeps * 3 / 2);
      search.sweep(() -> false);
      learn();
    }
  }

  private void coolTo(int sweep) {
    objective.warmTo(
        Math.max(need.kw().max(), 1e-3)
            * Math.max(
                FIRST_SMOOTHING * Math.pow(0.88, sweep),
                large && need.worstSlot() ? LARGE_SMOOTHING : LAST_SMOOTHING));
  }

  private void learn() {
    objective.moveTo(search.poolKw().toArray());
    objective.learn();
  }
}
