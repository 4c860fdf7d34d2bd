package io.flexpool.agent.building;

import io.flexpool.time.Slots;

/** What kind of means a gateway has to move a device's power one way. */
public enum Actuator {
  /** It takes any power, as a setpoint, a limit or a surplus. */
  POWER,
  /** It is on or off, and moves the aim of the device's own controller: an offset, or a boost. */
  SWITCH,
  /** It stops the compressor, for a limited time: SG-Ready's block. */
  BLOCK,
  /** It lowers the setpoint, for as long as a block may last: what some devices make of one. */
  SETBACK;

  /** SG-Ready blocks are meant to last two hours at most. */
  public static final int MAX_BLOCK_SLOTS = 2 * Slots.PER_HOUR;

  /** Whether it only moves the aim of the device's own controller, which may go on running. */
  public boolean movesSetpoint() {
    return this == SWITCH || this == SETBACK;
  }

  /** Whether {@link #MAX_BLOCK_SLOTS} holds for it. */
  public boolean isTimeLimited() {
    return this == BLOCK || this == SETBACK;
  }
}
