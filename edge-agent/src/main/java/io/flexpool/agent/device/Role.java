package io.flexpool.agent.device;

import io.flexpool.agent.building.Actuator;

/** A way of driving a heat pump. */
public enum Role {
  /** It draws the power that it is told, in kW. */
  POWER_SETPOINT,
  /** It draws no more than it is told. */
  POWER_LIMIT,
  /** It tries to use the surplus that it is told of. */
  POWER_SURPLUS,
  /** A setpoint or curve is shifted, from -1 to 1 times its span. */
  TEMPERATURE_OFFSET,
  /** Blocked at -1, boosted at 1. */
  SG_READY;

  public boolean isPower() {
    return this == POWER_SETPOINT || this == POWER_LIMIT || this == POWER_SURPLUS;
  }

  /**
   * A power that is written to persistent memory cannot follow every slot, so it is only switched.
   */
  public Actuator actuator(int direction, boolean persistent) {
    if (this == SG_READY && direction < 0) {
      return Actuator.BLOCK;
    }
    return isPower() && !persistent ? Actuator.POWER : Actuator.SWITCH;
  }
}
