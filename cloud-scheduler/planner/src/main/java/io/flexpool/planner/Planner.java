package io.flexpool.planner;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.planner.milp.Backend;
import io.flexpool.planner.milp.MilpSolver;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Fleet;
import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Solution;
import io.flexpool.planner.problem.Solver;
import io.flexpool.planner.search.FastSolver;
import io.flexpool.series.SlotValues;
import java.time.Duration;
import java.util.List;

/** Solves a request for a fleet, and shares the commitment among the activated assets. */
public final class Planner {
  private Planner() {}

  public static Outcome plan(List<Flexibility> assets, Request request, Settings settings) {
    Fleet.Builder fleet = Fleet.builderFor(request);
    assets.forEach(fleet::add);
    return plan(fleet.build(), request, settings);
  }

  public static Outcome plan(Fleet fleet, Request request, Settings settings) {
    long began = System.nanoTime();
    Deadline deadline = Deadline.in(settings.timeLimit());
    Problem problem = Problem.of(fleet, request);
    Solver solver =
        switch (settings.method()) {
          case AUTO -> new AutoSolver(settings.gap());
          case FAST -> new FastSolver(settings.gap());
          case MILP -> new MilpSolver(Backend.SCIP, settings.gap());
        };

    // A request that may be out of reach keeps some time to find out by how much.
    boolean inFull = problem.goal() == Goal.FEWEST_ACTIVATIONS;
    Solution solution = solver.solve(problem, inFull ? deadline.share(0.7) : deadline);
    if (inFull && !problem.isCovered(solution.schedule().capacityKw())) {
      Problem inPart = problem.inPart();
      Solution closest = solver.solve(inPart, deadline);
      double[] capacityKw = closest.schedule().capacityKw();
      if (!problem.isCovered(capacityKw)) {
        boolean proved =
            solution.bound() > fleet.size() || inPart.rulesOutFullDelivery(closest.bound());
        return new Outcome.NotMet(
            proved,
            Shortfall.between(problem.wantedKw(), inPart.committedKw(capacityKw)),
            since(began));
      }
      solution = new Solution(closest.schedule(), solution.bound());
    }
    boolean late = deadline.hasPassed();
    Plan plan = toPlan(problem, solution, settings.dispatch());
    return new Outcome.Planned(plan, since(began), late && plan.gap() > settings.gap());
  }

  private static Plan toPlan(Problem problem, Solution solution, Dispatch dispatch) {
    SlotValues committedKw = problem.committedKw(solution.schedule().capacityKw());
    List<Assignment> activations = dispatch.assign(solution.schedule(), committedKw);
    double objective = problem.objective(committedKw, activations.size());
    // The solvers' tolerances can leave the bound a hair past a plan that is optimal.
    double bound = problem.goal().better(solution.bound(), objective);
    return new Plan(problem.goal(), objective, bound, problem.wantedKw(), committedKw, activations);
  }

  private static Duration since(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }
}
