package io.flexpool.planner.search;

import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Schedule;
import io.flexpool.planner.problem.Solution;
import io.flexpool.planner.problem.Solver;
import java.util.Arrays;

/**
 * Sweeps under prices until the bound proves the gap, then anneals if it does not. Its effort is
 * counted in steps, so the same input gives the same plan unless the deadline cuts in.
 */
public final class FastSolver implements Solver {
  /** Smaller pools are cut into about this many pieces. */
  private static final int PIECES = 2000;

  private static final int MAX_PIECES_PER_ASSET = 40;
  private static final int MAX_SWEEPS = 120;
  private static final int MOVES_PER_CHOICE = 400;
  private static final int MAX_MOVES = 1_200_000;
  private static final int CHAINS = 2;
  private static final int ROUNDS = 2;

  /** Beyond this, one asset is too small a part of the whole for annealing to matter. */
  private static final int MAX_ANNEALED_ASSETS = 5000;

  /** At a gap this fine, a plan that may be improved at little cost is not left at the gap. */
  private static final double FINE_GAP = 0.001;

  private final double gap;

  public FastSolver(double gap) {
    this.gap = gap;
  }

  @Override
  public Solution solve(Problem problem, Deadline deadline) {
    Solution best = new Search(problem, deadline).run(new Schedule(problem));
    if (problem.goal() == Goal.FEWEST_ACTIVATIONS) {
      return best;
    }
    double[] capacityKw = best.schedule().capacityKw();
    Problem delivery = problem.toDeliver(problem.committedKw(capacityKw));
    Schedule fewest = best.schedule().copyFor(delivery);
    fewest.releaseSpare();
    // Only a request that is met in full leaves many assets to spare.
    if (problem.isCovered(capacityKw)) {
      fewest = new Search(delivery, deadline).run(fewest).schedule();
    }
    return new Solution(fewest.copyFor(problem), best.bound());
  }

  private final class Search {
    private final Problem problem;
    private final Goal goal;
    private final Deadline deadline;
    private final int size;
    private Schedule best;
    private double objective;
    private int seeds;
    private double bound;
    private double[] prices;

    Search(Problem problem, Deadline deadline) {
      this.problem = problem;
      this.goal = problem.goal();
      this.deadline = deadline;
      this.size = problem.fleet().size();
      this.best = new Schedule(problem);
      this.bound = problem.idealObjective();
      this.prices = new double[problem.slots()];
    }

    Solution run(Schedule atHand) {
      best = atHand;
      objective = problem.objective(atHand);
      if (objective == bound) {
        return new Solution(best, bound);
      }
      Scale scale = Scale.of(problem);
      Schedule last = sweep(new Sweeps(problem, scale, 1), true);
      int pieces = Math.min(PIECES / Math.max(size, 1), MAX_PIECES_PER_ASSET);
      if (!isDone(objective) && pieces > 1) {
        last = sweep(new Sweeps(problem, scale, pieces), false);
      }
      // A second round starts afresh from the best, with a shorter list.
      for (int round = 0;
          round < ROUNDS && !isDone(objective) && size > 0 && size <= MAX_ANNEALED_ASSETS;
          round++) {
        anneal(Double.isFinite(objective) ? best : last, scale);
      }
      return new Solution(best, bound);
    }

    private Schedule sweep(Sweeps sweeps, boolean whole) {
      int most = whole && size < PIECES / 2 ? MAX_SWEEPS / 6 : MAX_SWEEPS;
      // The first sweep is made whatever the deadline, so that there is a plan worth having.
      for (int count = 1;
          count <= most && !isDone(objective) && ((whole && count == 1) || !deadline.hasPassed());
          count++) {
        sweeps.sweep();
        boolean due = count % (count < 12 ? 2 : 4) == 0 || deadline.hasPassed();
        if (goal == Goal.FEWEST_ACTIVATIONS ? due : !whole && due) {
          offer(sweeps.schedule());
        } else if (whole && goal != Goal.FEWEST_ACTIVATIONS) {
          double reached = problem.objective(sweeps.capacityKw(), 0);
          if (goal.better(reached, objective) != objective) {
            best = sweeps.schedule();
            objective = reached;
          }
        }
        if (due && objective != bound) {
          double proved = LagrangeBound.of(problem, sweeps.meanPrices());
          if (goal.worse(proved, bound) == proved) {
            bound = proved;
            prices = sweeps.meanPrices().clone();
          }
        }
      }
      return sweeps.schedule();
    }

    private void anneal(Schedule start, Scale scale) {
      int moves = (int) Math.min((long) MOVES_PER_CHOICE * size * problem.slots(), MAX_MOVES);
      Shortlist shortlist = new Shortlist(problem, prices, objective, bound);
      Schedule[] results = new Schedule[CHAINS];
      ParallelSplit.run(
          CHAINS,
          chain ->
              results[chain] =
                  new Annealing(start, shortlist, scale, seeds + chain)
                      .run(moves, this::isDone, deadline));
      Arrays.stream(results).forEach(this::offer);
      seeds += CHAINS;
    }

    private void offer(Schedule schedule) {
      if (goal == Goal.FEWEST_ACTIVATIONS) {
        Completion.cover(schedule);
      }
      double reached = problem.objective(schedule);
      if (goal.better(reached, objective) != objective) {
        best = schedule;
        objective = reached;
      }
    }

    private boolean isDone(double reached) {
      if (!Double.isFinite(reached) || !Double.isFinite(bound)) {
        return bound > size;
      }
      // Worth more than the gap asks: meeting a request in full, and the last of a small pool.
      boolean pressOn = gap <= FINE_GAP && (bound == problem.idealObjective() || size < PIECES / 8);
      return Goal.gap(reached, bound) <= (pressOn ? 0 : gap);
    }
  }
}
