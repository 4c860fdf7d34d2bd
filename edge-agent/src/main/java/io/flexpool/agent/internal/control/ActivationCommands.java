package io.flexpool.agent.internal.control;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.message.Activation;
import java.time.Instant;

/**
 * Turns an activation into commands. Those are for the heating, while baselines are at the meter.
 */
record ActivationCommands(Building building) {
  /** An offset's sign tells the drive its direction, also where the baseline leaves no room. */
  private static final double MIN_OFFSET_KW = 0.001;

  /** Of the most power, what a room at its limit is given on top of its baseline. */
  private static final double HOLDING_SHARE = 0.05;

  Command follow(Activation activation, ControlCycle cycle) {
    Instant now = cycle.now();
    int direction = activation.directionAt(now);
    double offsetKw = activation.offsetKwAt(now);
    double baselineKw = heatingBaselineKw(activation, cycle);
    double powerKw =
        building.clampPowerKw(
            activation.steersFullyAt(now)
                ? direction * building.maxPowerKw()
                : baselineKw + offsetKw);
    if (!activation.steersFullyAt(now) && direction * offsetKw <= 0) {
      return direction < 0
          ? new Command.Limit(building.minPowerKw(), powerKw)
          : new Command.Limit(powerKw, building.maxPowerKw());
    }
    return new Command.Track(
        powerKw, direction * Math.max(direction * (powerKw - baselineKw), MIN_OFFSET_KW));
  }

  /** A little more than the baseline, which keeps a room where it is. */
  Command hold(Activation activation, ControlCycle cycle) {
    double powerKw =
        heatingBaselineKw(activation, cycle)
            + Math.max(activation.offsetKwAt(cycle.now()), 0)
            + HOLDING_SHARE * building.maxPowerKw();
    return new Command.Track(building.clampPowerKw(powerKw), -MIN_OFFSET_KW);
  }

  /** As little as the device can draw. */
  static Command lowest(Building building, double baselineKw, boolean delaysHotWater) {
    return new Command.Track(
        building.minPowerKw(),
        Math.min(building.minPowerKw() - baselineKw, -MIN_OFFSET_KW),
        delaysHotWater);
  }

  private static double heatingBaselineKw(Activation activation, ControlCycle cycle) {
    return activation.baselineKwAt(cycle.now()) - cycle.expected().hotWaterKw();
  }
}
