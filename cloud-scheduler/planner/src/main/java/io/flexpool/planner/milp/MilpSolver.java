package io.flexpool.planner.milp;

import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Schedule;
import io.flexpool.planner.problem.Solution;
import io.flexpool.planner.problem.Solver;
import io.flexpool.planner.search.FastSolver;

/** Solves the paper's program, then looks for the same commitment with fewer activations. */
public final class MilpSolver implements Solver {
  private static final double SHARE_FOR_OBJECTIVE = 0.8;

  /** What to fall back on needs to be quick more than good. */
  private static final double FALLBACK_GAP = 0.02;

  private final Backend backend;
  private final double gap;

  public MilpSolver(Backend backend, double gap) {
    this.backend = backend;
    this.gap = gap;
  }

  @Override
  public Solution solve(Problem problem, Deadline deadline) {
    Schedule fallback = new FastSolver(FALLBACK_GAP).solve(problem, deadline).schedule();
    // Its bound is dropped, so that this solver stays an independent reference for bounds.
    return improve(new Solution(fallback, problem.idealObjective()), deadline);
  }

  /** The better of the program's solution and one that is already at hand. */
  public Solution improve(Solution atHand, Deadline deadline) {
    Problem problem = atHand.schedule().problem();
    if (problem.goal() == Goal.FEWEST_ACTIVATIONS) {
      return better(atHand, deadline);
    }
    Solution best = better(atHand, deadline.share(SHARE_FOR_OBJECTIVE));
    Problem delivery = problem.toDeliver(problem.committedKw(best.schedule().capacityKw()));
    Schedule fewest = best.schedule().copyFor(delivery);
    fewest.releaseSpare();
    return new Solution(
        better(new Solution(fewest, 0), deadline).schedule().copyFor(problem), best.bound());
  }

  /** The program alone, with no help and no second stage. Without a result, nothing is active. */
  public Solution solveOnce(Problem problem, Deadline deadline) {
    try (Formulation program = new Formulation(problem, backend)) {
      return program.solve(gap, deadline);
    }
  }

  private Solution better(Solution atHand, Deadline deadline) {
    Problem problem = atHand.schedule().problem();
    Goal goal = problem.goal();
    double known = problem.objective(atHand.schedule());
    if (known == atHand.bound()) {
      return atHand;
    }
    Solution solved = solveOnce(problem, deadline);
    boolean improved = goal.better(problem.objective(solved.schedule()), known) != known;
    return new Solution(
        (improved ? solved : atHand).schedule(), goal.worse(solved.bound(), atHand.bound()));
  }
}
