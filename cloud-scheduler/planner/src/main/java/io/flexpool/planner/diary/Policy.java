package io.flexpool.planner.diary;

import io.flexpool.input.Checks;

/**
 * How a pool commits.
 *
 * @param confidence the probability with which each hour of the firm commitment is to be delivered
 * @param controlShare the share of homes that is left alone each day, to measure the others against
 * @param reserve the share of each shift that is kept back for repairs
 */
public record Policy(double confidence, double controlShare, double reserve, TrackRecord record) {
  public static final double DEFAULT_CONFIDENCE = 0.9;

  public Policy {
    requireConfidence("confidence", confidence);
    Checks.within("the control group's share", controlShare, 0, ControlGroup.MAX_SHARE);
    Checks.within("reserve", reserve, 0, 0.9);
  }

  public static double requireConfidence(String field, double confidence) {
    return Checks.within(field, confidence, 0.5, 0.999);
  }
}
