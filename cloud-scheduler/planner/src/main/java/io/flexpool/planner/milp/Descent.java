package io.flexpool.planner.milp;

import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Fleet;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Schedule;

/**
 * A quick schedule to fall back on when the program runs out of time: each asset in turn moves to
 * the start that most lowers the sum of the cubed shortfalls.
 */
final class Descent {
  private static final int SWEEPS = 8;

  private Descent() {}

  static Schedule from(Problem problem, Deadline deadline) {
    Schedule schedule = new Schedule(problem);
    double[] capacityKw = new double[problem.slots()];
    for (int sweep = 0; sweep < SWEEPS && (sweep == 0 || !deadline.hasPassed()); sweep++) {
      for (int asset = 0; asset < problem.fleet().size(); asset++) {
        schedule.addCapacity(asset, -1, capacityKw);
        moveToBestStart(schedule, asset, capacityKw);
        schedule.addCapacity(asset, 1, capacityKw);
      }
    }
    return schedule;
  }

  private static void moveToBestStart(Schedule schedule, int asset, double[] capacityKw) {
    Problem problem = schedule.problem();
    Fleet fleet = problem.fleet();
    double bestGain = 0;
    schedule.release(asset);
    for (int e = fleet.firstEnvelope(asset); e < fleet.firstEnvelope(asset + 1); e++) {
      for (int start = 0; start < problem.slots(); start++) {
        double gain = 0;
        for (int t = start; t < fleet.end(e, start); t++) {
          double before = Math.max(problem.needKw(t) - capacityKw[t], 0);
          double after = Math.max(before - problem.giveKw(e, start, t), 0);
          gain += before * before * before - after * after * after;
        }
        if (gain > bestGain) {
          bestGain = gain;
          schedule.activate(asset, e, start);
        }
      }
    }
  }
}
