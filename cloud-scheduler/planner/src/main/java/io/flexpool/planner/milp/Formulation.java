package io.flexpool.planner.milp;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Fleet;
import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Schedule;
import io.flexpool.planner.problem.Solution;
import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** One program: a binary per asset, envelope and start, and a row per slot with a request. */
final class Formulation implements AutoCloseable {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private record Choice(int asset, int envelope, int start, MPVariable chosen) {}

  private final Problem problem;
  private final Backend backend;
  private final MPSolver solver;
  private final MPObjective objective;
  private final Map<Integer, MPConstraint> capacityRows = new HashMap<>();
  private final List<Choice> choices = new ArrayList<>();

  Formulation(Problem problem, Backend backend) {
    Loader.loadNativeLibraries();
    this.problem = problem;
    this.solver =
        Objects.requireNonNull(MPSolver.createSolver(backend.name()), "OR-Tools lacks " + backend);
    this.backend = backend;
    this.objective = solver.objective();
    switch (problem.goal()) {
      case LOWEST_PEAK -> minimisePeak();
      case MOST_ENERGY -> maximiseEnergy();
      default -> coverRequest();
    }
  }

  /** Solves the program. Without a result, it returns an empty schedule and the plain bound. */
  Solution solve(double gap, Deadline deadline) {
    Schedule schedule = new Schedule(problem);
    for (int asset = 0; asset < problem.fleet().size() && !deadline.hasPassed(); asset++) {
      addAsset(asset);
    }
    long millis = deadline.remainingMillis();
    if (millis == 0) {
      return new Solution(schedule, problem.idealObjective());
    }
    solver.setTimeLimit(millis);
    MPSolverParameters parameters = new MPSolverParameters();
    parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
    if (backend == Backend.SCIP && problem.goal() == Goal.FEWEST_ACTIVATIONS) {
      // The default is relative, and would pass a cover that falls short by more than we allow.
      parameters.setDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, 1e-9);
    } else if (backend == Backend.CP_SAT) {
      solver.setSolverSpecificParametersAsString("relative_gap_limit:" + gap);
    } else if (backend == Backend.HIGHS) {
      solver.setSolverSpecificParametersAsString("mip_rel_gap=" + gap);
    }
    MPSolver.ResultStatus status = solver.solve(parameters);
    parameters.delete();
    if (status == MPSolver.ResultStatus.INFEASIBLE && problem.goal() == Goal.FEWEST_ACTIVATIONS) {
      return new Solution(schedule, INFINITY);
    }
    if (status != MPSolver.ResultStatus.OPTIMAL && status != MPSolver.ResultStatus.FEASIBLE) {
      return new Solution(schedule, problem.idealObjective());
    }
    for (Choice choice : choices) {
      if (choice.chosen.solutionValue() > 0.5) {
        schedule.activate(choice.asset, choice.envelope, choice.start);
      }
    }
    double bound = problem.goal().worse(objective.bestBound(), problem.idealObjective());
    return new Solution(
        schedule, problem.goal() == Goal.FEWEST_ACTIVATIONS ? Math.ceil(bound - 1e-6) : bound);
  }

  @Override
  public void close() {
    solver.delete();
  }

  /** capacity + peak >= load, where the peak cannot fall below the target. */
  private void minimisePeak() {
    MPVariable peak = solver.makeNumVar(problem.idealObjective(), INFINITY, "");
    objective.setCoefficient(peak, 1);
    wantedSlots().forEach(t -> capacityRow(t, problem.loadKw(t)).setCoefficient(peak, 1));
  }

  /** capacity >= committed + margin, where the paper's d[t] is committed over wanted. */
  private void maximiseEnergy() {
    objective.setMaximization();
    for (int t : wantedSlots().toArray()) {
      double wantedKw = Math.abs(problem.wantedKw().get(t));
      MPVariable committed = solver.makeNumVar(0, wantedKw, "");
      objective.setCoefficient(committed, Slots.HOURS);
      MPConstraint row = capacityRow(t, 0);
      row.setCoefficient(committed, -1);
      if (problem.marginKw() > 0) {
        // A slot that is given up needs no margin.
        MPVariable served = solver.makeBoolVar("");
        row.setCoefficient(served, -problem.marginKw());
        MPConstraint onlyIfServed = solver.makeConstraint(-INFINITY, 0);
        onlyIfServed.setCoefficient(committed, 1);
        onlyIfServed.setCoefficient(served, -wantedKw);
      }
    }
  }

  /** capacity >= wanted + margin. Half the tolerance keeps a schedule that just covers feasible. */
  private void coverRequest() {
    wantedSlots().forEach(t -> capacityRow(t, problem.needKw(t) - Problem.TOLERANCE_KW / 2));
  }

  private IntStream wantedSlots() {
    return IntStream.range(0, problem.slots()).filter(problem::wants);
  }

  private MPConstraint capacityRow(int slot, double atLeastKw) {
    return capacityRows.computeIfAbsent(slot, unused -> solver.makeConstraint(atLeastKw, INFINITY));
  }

  private void addAsset(int asset) {
    Fleet fleet = problem.fleet();
    MPConstraint atMostOnce = solver.makeConstraint(0, 1);
    for (int e = fleet.firstEnvelope(asset); e < fleet.firstEnvelope(asset + 1); e++) {
      for (int start = 0; start < problem.slots(); start++) {
        MPVariable chosen = null;
        for (int t = start; t < fleet.end(e, start); t++) {
          double giveKw = problem.giveKw(e, start, t);
          if (giveKw > 0) {
            chosen = chosen == null ? addChoice(asset, e, start, atMostOnce) : chosen;
            Objects.requireNonNull(capacityRows.get(t)).setCoefficient(chosen, giveKw);
          }
        }
      }
    }
  }

  private MPVariable addChoice(int asset, int envelope, int start, MPConstraint atMostOnce) {
    MPVariable chosen = solver.makeBoolVar("");
    atMostOnce.setCoefficient(chosen, 1);
    if (problem.goal() == Goal.FEWEST_ACTIVATIONS) {
      objective.setCoefficient(chosen, 1);
    }
    choices.add(new Choice(asset, envelope, start, chosen));
    return chosen;
  }
}
