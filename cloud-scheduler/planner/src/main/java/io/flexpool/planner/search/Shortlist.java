package io.flexpool.planner.search;

import io.flexpool.planner.problem.Fleet;
import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Schedule;
import io.flexpool.time.Slots;

/**
 * The choices that could be part of a better schedule. Under prices that prove a bound, a choice
 * that earns less than the asset's best by more than the remaining gap cannot be.
 */
final class Shortlist {
  private final int slots;
  private final boolean[] active;
  private final boolean[] idle;

  Shortlist(Problem problem, double[] prices, double objective, double bound) {
    Fleet fleet = problem.fleet();
    slots = problem.slots();
    active = new boolean[fleet.firstEnvelope(fleet.size()) * slots];
    idle = new boolean[fleet.size()];
    // The gap in the units that gains come in. A bound on a count was rounded up by less than 1.
    double allowance =
        Math.abs(objective - bound) / (problem.goal() == Goal.MOST_ENERGY ? Slots.HOURS : 1);
    double cost = problem.goal() == Goal.FEWEST_ACTIVATIONS ? 1 : 0;
    SlotPrices slotPrices = new SlotPrices(problem);
    slotPrices.setPrices(prices);
    for (int asset = 0; asset < fleet.size(); asset++) {
      double enough = Math.max(slotPrices.bestGain(asset) - cost, 0) - allowance;
      idle[asset] = enough <= 0;
      for (int e = fleet.firstEnvelope(asset); e < fleet.firstEnvelope(asset + 1); e++) {
        for (int start = 0; start < slots; start++) {
          active[e * slots + start] = slotPrices.gain(e, start) - cost >= enough;
        }
      }
    }
  }

  boolean allows(int asset, int envelope, int start) {
    return envelope == Schedule.IDLE ? idle[asset] : active[envelope * slots + start];
  }
}
