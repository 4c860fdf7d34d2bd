package io.flexpool.agent.internal.learner;

import io.flexpool.agent.control.RoomGain;
import io.flexpool.agent.offering.Trust;
import io.flexpool.series.Series;

/**
 * What a learner has found so far.
 *
 * @param baselineKw the power at the meter under the building's own controller
 * @param gain with a gain of 0, a stuck sensor goes unnoticed
 * @param testDaysLeft the days of testing that it still needs before it offers
 * @param testPauseDays for how many days testing pauses, because too many tests were in vain
 * @param meterStuck whether the history ends in a meter that cannot be right
 * @param nearLimits whether the building holds back because it comes too near its comfort limits
 */
public record Learned(
    StoredModel stored,
    boolean knowsBaseline,
    Series baselineKw,
    RoomGain gain,
    Trust trust,
    int testDaysLeft,
    int testPauseDays,
    boolean meterStuck,
    boolean nearLimits) {
  /** With this, no power is expected to move the room. */
  public static final RoomGain NO_GAIN = new RoomGain(0, 1, 0);

  public boolean canOffer() {
    return knowsBaseline && testDaysLeft == 0;
  }
}
