package io.flexpool.planner.shifting;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.course.internal.SearchDriver;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.internal.solving.ShiftSearch;
import io.flexpool.planner.diary.internal.solving.SolverChoice;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import java.util.List;

/**
 * Plans a peak or self-consumption request on the pool's net load.
 *
 * @deprecated {@link PoolPlanner} chooses this search where it applies.
 */
@Deprecated
public final class ShiftPlanner {
  /** A plan, and the picks behind its activations. */
  @Deprecated
  public record Result(Plan plan, List<Pick> picks) {}

  private ShiftPlanner() {}

  /** Whether any asset offers shifts, and the request is of a kind that can use them. */
  public static boolean applies(List<Flexibility> assets, Request request) {
    return SolverChoice.literal(assets, request, Settings.Method.AUTO) == SolverChoice.SHIFTS;
  }

  /**
   * Where fewer assets are enough, those that come first in the list are the ones that serve.
   *
   * @param reserve the share of every offer that is kept back for repairs
   */
  public static Result plan(
      List<Flexibility> assets,
      Request request,
      SlotValues poolBaselineKw,
      double reserve,
      Settings settings) {
    ShiftSearch.Found found =
        new ShiftSearch(assets, new SearchDriver(Deadline.in(settings.timeLimit())))
            .plan(request, poolBaselineKw, reserve, settings.gap());
    return new Result(found.plan(), found.picks());
  }

  /** Picks that meet as much of a need as the assets can, with all that they offer. */
  public static List<Pick> serve(List<Flexibility> assets, Need need, Settings settings) {
    return plan(assets, need.toRequest(), need.kw().map(kw -> 0), 0, settings).picks();
  }
}
