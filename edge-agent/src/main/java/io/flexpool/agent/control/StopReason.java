package io.flexpool.agent.control;

/** Why the guard ended an activation. */
public enum StopReason {
  /** The indoor temperature was about to leave the comfort band. */
  COMFORT,
  /** There was no current indoor temperature. */
  STALE_SENSOR
}
