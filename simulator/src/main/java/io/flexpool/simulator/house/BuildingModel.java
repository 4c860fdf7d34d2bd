package io.flexpool.simulator.house;

import java.time.Instant;

/** A building with its heat pump, which takes nothing from outside but what a real one takes. */
interface BuildingModel {
  /**
   * The heat pump's inputs.
   *
   * @param powerSetpointKw NaN unless in force, like the limit
   * @param temperatureOffsetK shifts the room setpoint
   * @param sgReady -1 blocks and 1 boosts
   */
  record Controls(
      double powerSetpointKw, double powerLimitKw, double temperatureOffsetK, int sgReady) {
    /** A boost raises the room setpoint by this much in our own models. */
    private static final double BOOST_K = 2;

    double shiftK() {
      return temperatureOffsetK + (sgReady > 0 ? BOOST_K : 0);
    }

    /** The most that a heat pump of this size may draw. */
    double mostKw(double maxKw) {
      return sgReady < 0 ? 0 : Double.isNaN(powerLimitKw) ? maxKw : Math.min(powerLimitKw, maxKw);
    }
  }

  /**
   * A step's end. What was not measured is NaN.
   *
   * @param indoorC as the sensor reads it
   * @param powerKw the step's mean at the meter
   */
  record Measurement(
      double indoorC, double trueIndoorC, double powerKw, boolean hotWater, boolean defrost) {}

  /** Runs from {@code now} for one {@link House#STEP}. */
  Measurement step(Instant now, Controls controls);

  /** Whether its gateway has a signal for hot water. */
  default boolean signalsHotWater() {
    return true;
  }

  /** NaN if its gateway cannot read a tank's temperature. */
  default double tankC() {
    return Double.NaN;
  }

  default void close() {}
}
