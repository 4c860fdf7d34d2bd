package io.flexpool.agent.internal.season;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.time.Slots;

/**
 * Early signs that a heat pump no longer heats, in weather that is too cool for it to cool by
 * itself. Steering could start it cooling then.
 */
final class SummerModeSigns {
  /** Longer than a thermostat's pause in a room that cools. */
  private static final double SHORT_REST_HOURS = 3;

  /** Longer than a night's setback. */
  private static final double REST_HOURS = 10;

  /** Longer than any timer's pause. */
  private static final double LONG_REST_HOURS = 24;

  /** A thermostat that heats would have answered this, and a heated room does not lose it. */
  private static final double FALL_K = 0.3;

  /** Of its most power: enough to warm a room in mild weather. */
  private static final double RAISED_SHARE = 0.5;

  private final Building building;
  private double restHours;

  /** The room when the heat pump last ran by itself. */
  private double heatedC = Double.NaN;

  /** The room when it was last not raised. */
  private double unraisedC = Double.NaN;

  SummerModeSigns(Building building) {
    this.building = building;
  }

  /** Takes the next slot, and says whether it shows a sign. */
  boolean show(SlotRecord slot) {
    boolean steered = Math.abs(slot.offsetKw()) > 0;
    boolean runs = slot.powerKw() > DaySummary.RUNNING_SHARE * building.maxPowerKw();
    boolean raised = slot.offsetKw() > 0 && slot.powerKw() > RAISED_SHARE * building.maxPowerKw();
    if (!steered && runs) {
      restHours = 0;
      heatedC = slot.indoorC();
    } else if (!steered && !Double.isNaN(slot.powerKw())) {
      restHours += Slots.HOURS;
    }
    unraisedC = raised ? unraisedC : slot.indoorC();

    // A set power always runs a heat pump that is set to cool, a shifted setpoint may, and a block
    // or a limit cannot.
    boolean forced = building.up() == Actuator.POWER;
    boolean shifted = building.down().movesSetpoint();
    double roomC = slot.indoorC() + FALL_K + building.sensorStepK();
    double patienceHours = forced ? SHORT_REST_HOURS : shifted ? REST_HOURS : LONG_REST_HOURS;
    boolean restsAsTheRoomCools = restHours >= patienceHours && roomC < heatedC;
    boolean coolsWhenRaised = forced && roomC < unraisedC;
    boolean startsWhenLowered = shifted && restHours >= REST_HOURS && slot.offsetKw() < 0 && runs;
    return slot.outdoorC() > Season.COLD_C
        && (restsAsTheRoomCools || coolsWhenRaised || startsWhenLowered);
  }
}
