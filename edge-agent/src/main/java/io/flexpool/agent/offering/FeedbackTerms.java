package io.flexpool.agent.offering;

import io.flexpool.input.Checks;

/**
 * What an owner allows feedback on the grid's load to do, on top of the planned activations.
 *
 * @param maxMinutesPerDay 0 for no feedback
 * @param minTankC below this, hot water is not kept waiting
 */
public record FeedbackTerms(int maxMinutesPerDay, double minTankC) {
  public static final int MOST_MINUTES = 12 * 60;

  /** A cooler tank no longer gives a warm shower. */
  public static final FeedbackTerms DEFAULT = new FeedbackTerms(240, 38);

  public FeedbackTerms {
    Checks.within("the minutes of feedback per day", maxMinutesPerDay, 0, MOST_MINUTES);
    Checks.within("the least temperature of the tank", minTankC, 20, 100);
  }
}
