package io.flexpool.planner.diary.internal.objective;

import io.flexpool.planner.problem.Goal;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;

/**
 * Turns what a plan falls short by into its objective: {@code ideal} plus {@code perKw} for each
 * kW.
 */
public record Scoring(Goal goal, double ideal, double perKw) {
  /** For the shortfall of the worst slot. */
  static Scoring ofPeak(double lowestKw) {
    return new Scoring(Goal.LOWEST_PEAK, lowestKw, 1);
  }

  /** For the shortfall summed over slots. */
  static Scoring ofEnergy(SlotValues wantedKw) {
    return new Scoring(Goal.MOST_ENERGY, wantedKw.absoluteKwh(), -Slots.HOURS);
  }

  /** {@code leastKw} is a shortfall that no plan can undercut. */
  public Score score(double shortfallKw, double leastKw) {
    return new Score(goal, goal.unit(), ideal + perKw * shortfallKw, ideal + perKw * leastKw);
  }
}
