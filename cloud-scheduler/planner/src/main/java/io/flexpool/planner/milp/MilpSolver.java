package io.flexpool.planner.milp;

import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Schedule;
import io.flexpool.planner.problem.Solution;
import io.flexpool.planner.problem.Solver;

/** Solves the paper's program, then looks for the same commitment with fewer activations. */
public final class MilpSolver implements Solver {
  private static final double SHARE_FOR_OBJECTIVE = 0.8;

  private final double gap;

  public MilpSolver(double gap) {
    this.gap = gap;
  }

  @Override
  public Solution solve(Problem problem, Deadline deadline) {
    if (problem.goal() == Goal.FEWEST_ACTIVATIONS) {
      return solveOnce(problem, Descent.from(problem, deadline), deadline);
    }
    Solution best =
        solveOnce(problem, Descent.from(problem, deadline), deadline.share(SHARE_FOR_OBJECTIVE));
    Problem delivery = problem.toDeliver(problem.committedKw(best.schedule().capacityKw()));
    Schedule fewest = solveOnce(delivery, best.schedule().copyFor(delivery), deadline).schedule();
    return new Solution(fewest.copyFor(problem), best.bound());
  }

  /** The better of the program's schedule and one that is already at hand. */
  private Solution solveOnce(Problem problem, Schedule atHand, Deadline deadline) {
    atHand.releaseSpare();
    double known = problem.objective(atHand);
    if (known == problem.idealObjective()) {
      return new Solution(atHand, known);
    }
    try (Formulation program = new Formulation(problem)) {
      Solution solved = program.solve(gap, deadline);
      boolean improved =
          problem.goal().better(problem.objective(solved.schedule()), known) != known;
      return improved ? solved : new Solution(atHand, solved.bound());
    }
  }
}
