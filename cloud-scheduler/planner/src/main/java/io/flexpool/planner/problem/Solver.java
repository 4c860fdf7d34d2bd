package io.flexpool.planner.problem;

/** Finds a schedule and a bound. At the deadline it returns the best it has. */
public interface Solver {
  Solution solve(Problem problem, Deadline deadline);
}
