package io.flexpool.planner.milp;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.flexibility.Store;
import io.flexpool.planner.course.Aim;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.List;

/**
 * A day of whole offers as one program in OR-Tools: the reference for the search on courses. Shifts
 * and envelopes are exact. A store has its powers and its limits of stored energy, but neither its
 * device's rules nor its rebound, so for most stores this is an easier problem than the true one.
 */
public final class OfferProgram {
  /** Both are NaN without a solution. */
  public record Optimum(double objective, double bound) {}

  private static final int TANGENTS = 12;

  private final MPSolver solver;
  private final Aim aim;
  private final MPConstraint[] lacks;
  private final MPConstraint warmth;

  private OfferProgram(MPSolver solver, Aim aim, boolean keepsWarm) {
    double any = MPSolver.infinity();
    this.solver = solver;
    this.aim = aim;
    this.lacks = new MPConstraint[aim.needKw().size()];
    this.warmth = solver.makeConstraint(keepsWarm ? 0 : -any, any);
    MPVariable worst = costing(any, aim.lackPrice());
    for (int t = 0; t < lacks.length; t++) {
      lacks[t] = solver.makeConstraint(aim.needKw().get(t), any);
      lacks[t].setCoefficient(aim.worstSlot() ? worst : costing(any, aim.lackPrice()), 1);
    }
  }

  /** With {@code keepsWarm}, the pool takes in no less heat than it would by itself. */
  public static Optimum solve(
      List<Flexibility> assets,
      Aim aim,
      boolean keepsWarm,
      Backend backend,
      double gap,
      Deadline deadline) {
    Loader.loadNativeLibraries();
    MPSolver solver = MPSolver.createSolver(backend.name());
    try {
      OfferProgram program = new OfferProgram(solver, aim, keepsWarm);
      assets.forEach(program::add);
      solver.objective().setMinimization();
      solver.setTimeLimit(Math.max(deadline.remainingMillis(), 1));
      MPSolverParameters parameters = new MPSolverParameters();
      parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
      MPSolver.ResultStatus status = solve(solver, parameters);
      double objective =
          status == MPSolver.ResultStatus.OPTIMAL || status == MPSolver.ResultStatus.FEASIBLE
              ? solver.objective().value()
              : Double.NaN;
      return new Optimum(
          objective,
          status == MPSolver.ResultStatus.FEASIBLE ? solver.objective().bestBound() : objective);
    } finally {
      solver.delete();
    }
  }

  private static MPSolver.ResultStatus solve(MPSolver solver, MPSolverParameters parameters) {
    try {
      return solver.solve(parameters);
    } catch (IllegalArgumentException unknownStatus) {
      // HiGHS ends a linear program at its time limit with a status that OR-Tools' wrapper lacks.
      return MPSolver.ResultStatus.NOT_SOLVED;
    }
  }

  private void add(Flexibility asset) {
    Store store = asset.store();
    if (store != null) {
      add(store, asset.baselineKw());
      return;
    }
    MPConstraint once = solver.makeConstraint(0, 1);
    for (int start = 0; start < asset.slots(); start++) {
      for (Shift shift : asset.shifts()) {
        if (start >= shift.leadSlots() && shift.kw().get(start) != 0) {
          add(shift, start, share(chosen(once)));
        }
      }
      for (Envelope envelope : asset.shifts().isEmpty() ? asset.envelopes() : List.<Envelope>of()) {
        MPVariable chosen = chosen(once);
        for (int t = start; t < Math.min(start + envelope.durationSlots(), asset.slots()); t++) {
          draw(share(chosen), t, envelope.downKw().get(start), 1);
          draw(share(chosen), t, envelope.upKw().get(start), 1);
        }
      }
    }
  }

  private void add(Shift shift, int start, MPVariable share) {
    int mainEnd = Math.min(start + shift.durationSlots(), shift.kw().size());
    for (int t = start - shift.leadSlots();
        t < Math.min(mainEnd + shift.reboundSlots(), lacks.length);
        t++) {
      double part = t < start ? -shift.leadShare() : t < mainEnd ? 1 : -shift.reboundShare();
      draw(share, t, part * shift.kw().get(start), 1);
    }
  }

  private void add(Store store, SlotValues baselineKw) {
    Dynamics dynamics = store.dynamics();
    MPVariable before =
        solver.makeNumVar(store.charge().storedKwh(), store.charge().storedKwh(), "");
    for (int t = 0; t < baselineKw.size(); t++) {
      MPVariable less = costing(Math.max(baselineKw.get(t) - store.down().powerKw().get(t), 0), 0);
      MPVariable more = costing(Math.max(store.up().powerKw().get(t) - baselineKw.get(t), 0), 0);
      MPVariable stored =
          solver.makeNumVar(store.down().storedKwh().get(t), store.up().storedKwh().get(t), "");
      // A heat pump goes one way or the other, so it can only share a slot between them.
      MPConstraint either = solver.makeConstraint(0, less.ub() * more.ub());
      either.setCoefficient(less, more.ub());
      either.setCoefficient(more, less.ub());
      MPConstraint balance = solver.makeConstraint(0, 0);
      balance.setCoefficient(stored, -1);
      balance.setCoefficient(before, 1 - dynamics.leak());
      balance.setCoefficient(less, dynamics.kwh(-1));
      balance.setCoefficient(more, dynamics.kwh(1));
      double heatPerKwh = store.heatPerKwh().size() == 0 ? 1 : store.heatPerKwh().get(t);
      draw(less, t, -1, heatPerKwh);
      draw(more, t, 1, heatPerKwh);
      loseHeat(more, 1 - dynamics.efficiency());
      before = stored;
    }
  }

  /** A raise loses a share that grows with it. Tangents stand for that parabola. */
  private void loseHeat(MPVariable raiseKw, double shareAtMost) {
    if (shareAtMost == 0 || (aim.heatPrice() == 0 && warmth.lb() < 0)) {
      return;
    }
    MPVariable lostKw = costing(MPSolver.infinity(), aim.heatPrice() * Slots.HOURS);
    warmth.setCoefficient(lostKw, -Slots.HOURS);
    for (int i = 1; i <= TANGENTS; i++) {
      double part = (double) i / TANGENTS;
      MPConstraint above =
          solver.makeConstraint(-shareAtMost * part * part * raiseKw.ub(), MPSolver.infinity());
      above.setCoefficient(lostKw, 1);
      above.setCoefficient(raiseKw, -2 * shareAtMost * part);
    }
  }

  /** Each unit of a variable adds {@code kw} to a slot. */
  private void draw(MPVariable variable, int t, double kw, double efficiency) {
    double heatKwh = efficiency * kw * Slots.HOURS;
    MPObjective cost = solver.objective();
    lacks[t].setCoefficient(variable, aim.direction().get(t) * kw);
    warmth.setCoefficient(variable, warmth.getCoefficient(variable) + heatKwh);
    cost.setCoefficient(
        variable,
        cost.getCoefficient(variable) + aim.bill().get(t) * kw - aim.heatPrice() * heatKwh);
  }

  private MPVariable chosen(MPConstraint once) {
    MPVariable chosen = solver.makeBoolVar("");
    once.setCoefficient(chosen, 1);
    return chosen;
  }

  private MPVariable share(MPVariable chosen) {
    MPVariable share = costing(1, 0);
    MPConstraint within = solver.makeConstraint(-MPSolver.infinity(), 0);
    within.setCoefficient(share, 1);
    within.setCoefficient(chosen, -1);
    return share;
  }

  private MPVariable costing(double most, double price) {
    MPVariable variable = solver.makeNumVar(0, most, "");
    solver.objective().setCoefficient(variable, price);
    return variable;
  }
}
