package io.flexpool.planner.diary.internal.solving;

import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Bound;
import io.flexpool.planner.course.CertainLack;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.CourseSearch;
import io.flexpool.planner.course.Warmth;
import io.flexpool.planner.course.internal.Cooling;
import io.flexpool.planner.course.internal.SearchDriver;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * Cools a search on a need that is taken at its word, until its shortfall is proved. It keeps the
 * best courses.
 */
final class LiteralCooling implements Cooling {
  private static final int SWEEPS = 40;
  private static final int SAMPLE_SWEEPS = 9;

  /** The whole of a sampled pool has no more than these. */
  private static final int LARGE_SWEEPS = 6;

  private static final double FIRST_SMOOTHING = 0.25;
  private static final double LAST_SMOOTHING = 0.012;

  /** Many assets answer together in a large pool, and would hardly move on a steeper peak. */
  private static final double LARGE_SMOOTHING = 0.06;

  private final Need need;
  private final BiPredicate<Double, Double> isEnough;
  private final CertainLack objective;
  private final CourseSearch search;
  private final Bound proof;
  private final boolean large;
  private List<Course> best = List.of();
  private double shortfallKw;
  private double boundKw;
  private int sampleSweeps;
  private int sweeps;
  private boolean enough;

  /**
   * The need runs past the day's end, as courses do. {@code isEnough} is asked with the shortfall
   * and its bound.
   */
  LiteralCooling(List<Bidder> bidders, Need need, BiPredicate<Double, Double> isEnough) {
    this.need = need;
    this.isEnough = isEnough;
    this.objective = new CertainLack(need.direction(), need.kw(), need.worstSlot());
    this.search = new CourseSearch(bidders, objective, Warmth.at(0), need.kw().size());
    this.proof = new Bound(need.aim(), bidders);
    this.large = search.isSampled();
    this.shortfallKw = need.lack(SlotValues.constant(need.kw().size(), 0));
  }

  LiteralCooling run(SearchDriver driver) {
    if (shortfallKw > 0) {
      driver.plan(search, this);
    }
    return this;
  }

  /** Whether the need is met in full or, in a large pool, is by its sample. */
  boolean mayMeet(SearchDriver driver) {
    if (!large) {
      return run(driver).shortfallKw <= 0;
    }
    driver.sample(search, this);
    return need.lack(search.poolKw()) <= 0;
  }

  /** Empty if nothing is gained. */
  List<Course> courses() {
    return best;
  }

  double shortfallKw() {
    return shortfallKw;
  }

  /** Proved: no choice of shifts and shares falls short by less. */
  double boundKw() {
    return Math.min(boundKw, shortfallKw);
  }

  @Override
  public boolean prepare() {
    if (search.isSampled()) {
      coolTo(sampleSweeps * 3 / 2);
      return sampleSweeps < SAMPLE_SWEEPS;
    }
    coolTo(large ? SWEEPS : sweeps);
    return sweeps < (large ? LARGE_SWEEPS : SWEEPS) && shortfallKw > 0 && !enough;
  }

  @Override
  public void prepareSpread() {
    coolTo(SWEEPS);
  }

  @Override
  public void review() {
    double reachedKw = need.lack(search.poolKw());
    if (search.isSampled()) {
      sampleSweeps++;
    } else {
      if (reachedKw < shortfallKw) {
        shortfallKw = reachedKw;
        best = search.courses();
      }
      if (shortfallKw > 0 && (large ? sweeps < 2 || sweeps % 2 == 1 : sweeps % 4 == 3)) {
        boundKw = Math.max(boundKw, proof.at(objective.weights()));
        enough = isEnough.test(shortfallKw, boundKw());
      }
      sweeps++;
    }
    objective.learn();
  }

  private void coolTo(int sweep) {
    objective.warmTo(
        Math.max(need.kw().max(), 1e-3)
            * Math.max(
                FIRST_SMOOTHING * Math.pow(0.88, sweep),
                large && need.worstSlot() ? LARGE_SMOOTHING : LAST_SMOOTHING));
  }
}
