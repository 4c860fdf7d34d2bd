package io.flexpool.agent.control;

import io.flexpool.agent.building.Building;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Notices a room sensor that is stuck. A steady reading alone proves nothing, as a good controller
 * holds one for days. So it reckons how far the heat has moved the room since the reading last
 * changed.
 */
public final class FrozenWatch {
  /** Sensors that report on change also report hourly. */
  private static final Duration USUAL_SILENCE = Duration.ofMinutes(65);

  /**
   * Unsteered, a baseline may be off by this share of itself, and by this share of the most power.
   */
  private static final double BASELINE_ERROR = 0.35;

  private static final double POWER_ERROR = 0.05;

  /** A move that a sensor cannot miss is so many of its steps, and this much more. */
  private static final double SURE_STEPS = 3;

  private static final double SURE_K = 0.3;

  /** Near a limit, one step and this much are enough. */
  private static final double NEAR_K = 0.15;

  /** The heat pump's own controller makes up for steering over this time. */
  private static final double RECOVERY_HOURS = 4;

  /** A light house loses a deviation to its walls over this time. */
  private static final double HOLDING_HOURS = 3;

  /** Of the way to a limit, this share may be reckoned with the baseline taken at its word. */
  private static final double LIMIT_SHARE = 0.7;

  private final Building building;
  private double readingC;
  private boolean frozen;
  private @Nullable Instant changedAt;
  private @Nullable Instant lastCycle;

  // The heating's excess over its baseline as the room feels it: steered, and unsteered.
  private double steeredKw;
  private double strayKw;

  // Since the reading changed: by steering; unsteered; and unsteered beyond all error, down and up.
  // The last three only grow.
  private double pushedK;
  private double strayedK;
  private double fallenK;
  private double risenK;
  private double deepestK;
  private double highestK;
  private double travelledK;

  /** {@code frozenC} is the reading that was found stuck before a restart, or NaN. */
  public FrozenWatch(Building building, double frozenC) {
    this.building = building;
    this.readingC = frozenC;
    this.frozen = !Double.isNaN(frozenC);
  }

  /** NaN unless it is stuck. It stays so until the reading changes. */
  public double frozenC() {
    return frozen ? readingC : Double.NaN;
  }

  /** {@code direction} is the way in which the home was steered since the last cycle, or 0. */
  public void observe(
      Instant now, Reading reading, int direction, Expectation expected, RoomGain gain) {
    Duration cycle = lastCycle == null ? Duration.ZERO : Duration.between(lastCycle, now);
    lastCycle = now;
    double baselineKw = expected.heating().powerKw().at(now);
    if (!Double.isNaN(reading.powerKw() + baselineKw)
        && !cycle.isNegative()
        && cycle.compareTo(SlotRecorder.MAX_CYCLE) <= 0) {
      double excessKw = reading.powerKw() - baselineKw;
      double awayK =
          (building.comfort().state(readingC) - expected.heating().state().at(now))
              * building.comfort().widthK();
      reckon(
          cycle.toMillis() / 3.6e6,
          direction == 0 ? excessKw : beyondHolding(excessKw, baselineKw, awayK, gain),
          baselineKw,
          direction != 0,
          gain);
    }

    if (!Double.isNaN(reading.indoorC()) && reading.indoorC() != readingC) {
      restart(now, reading.indoorC());
    } else if (changedAt != null && now.isAfter(changedAt.plus(USUAL_SILENCE))) {
      frozen |= hasMovedUnseen(direction, expected, gain.stepK());
    }
  }

  /**
   * A power or a shifted setpoint can hold a room steady away from its own course, while the walls
   * take up the difference. With the heating off, nothing holds it.
   */
  private double beyondHolding(double excessKw, double baselineKw, double awayK, RoomGain gain) {
    if (!(excessKw * awayK * gain.kPerKwh() > 0)) {
      return excessKw;
    }
    double heatedShare = excessKw > 0 ? 1 : Math.max(0, 1 + excessKw / baselineKw);
    double holdingKw = heatedShare * Math.abs(awayK) / (gain.kPerKwh() * HOLDING_HOURS);
    return Math.signum(excessKw) * Math.max(0, Math.abs(excessKw) - holdingKw);
  }

  private void reckon(
      double hours, double excessKw, double baselineKw, boolean steered, RoomGain gain) {
    double following = 1 - Math.exp(-hours / gain.lagHours());
    steeredKw += following * ((steered ? excessKw : 0) - steeredKw);
    strayKw += following * ((steered ? 0 : excessKw) - strayKw);

    double kPerKw = gain.kPerKwh() * hours;
    double errorKw = BASELINE_ERROR * baselineKw + POWER_ERROR * building.maxPowerKw();
    pushedK = pushedK * (steered ? 1 : Math.exp(-hours / RECOVERY_HOURS)) + kPerKw * steeredKw;
    strayedK = strayedK * Math.exp(-hours / Building.USUAL_LEAK_HOURS) + kPerKw * strayKw;
    travelledK += kPerKw * Math.abs(steeredKw);
    fallenK = Math.max(0, fallenK - kPerKw * (strayKw + errorKw));
    risenK = Math.max(0, risenK + kPerKw * (strayKw - errorKw));
    deepestK = Math.max(deepestK, fallenK);
    highestK = Math.max(highestK, risenK);
  }

  private boolean hasMovedUnseen(int direction, Expectation expected, double stepK) {
    double sureK = SURE_STEPS * stepK + SURE_K;
    double movedK = direction * pushedK + (direction < 0 ? deepestK : highestK);
    double roomK = direction < 0 ? readingC - expected.minC() : expected.maxC() - readingC;
    // A boost may go into a tank or be lost, so it proves less than a block.
    double provingK =
        Math.min(direction < 0 ? sureK : 2 * sureK, Math.max(roomK / 2, stepK + NEAR_K));
    return Math.max(travelledK, Math.max(deepestK, highestK)) > 2 * sureK
        || (direction != 0 && movedK > provingK)
        || direction * (pushedK + strayedK) > Math.max(LIMIT_SHARE * roomK, sureK);
  }

  private void restart(Instant now, double changedC) {
    readingC = changedC;
    changedAt = now;
    frozen = false;
    pushedK = 0;
    strayedK = 0;
    fallenK = 0;
    risenK = 0;
    deepestK = 0;
    highestK = 0;
    travelledK = 0;
  }
}
