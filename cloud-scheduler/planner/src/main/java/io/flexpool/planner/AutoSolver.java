package io.flexpool.planner;

import io.flexpool.planner.milp.Backend;
import io.flexpool.planner.milp.MilpSolver;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Solution;
import io.flexpool.planner.problem.Solver;
import io.flexpool.planner.search.FastSolver;

/** The fast solver, followed by the exact program where that is small enough to settle the rest. */
final class AutoSolver implements Solver {
  /** Programs with this few binaries are solved in moments. */
  private static final int TINY = 500;

  /** Whether a request can be met at all is worth a longer search. */
  private static final int WORTH_DECIDING = 50_000;

  private final double gap;

  AutoSolver(double gap) {
    this.gap = gap;
  }

  @Override
  public Solution solve(Problem problem, Deadline deadline) {
    Solution fast = new FastSolver(gap).solve(problem, deadline);
    double objective = problem.objective(fast.schedule());
    boolean undecided = Double.isInfinite(objective);
    boolean open =
        undecided
            ? fast.bound() <= problem.fleet().size()
            : Goal.gap(objective, fast.bound()) > gap;
    if (!open
        || deadline.hasPassed()
        || problem.hasMoreChoicesThan(undecided ? WORTH_DECIDING : TINY)) {
      return fast;
    }
    return new MilpSolver(Backend.SCIP, gap).improve(fast, deadline);
  }
}
