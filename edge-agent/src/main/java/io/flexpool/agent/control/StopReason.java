package io.flexpool.agent.control;

/** Why an activation ended. */
public enum StopReason {
  /** It ran to its end. */
  EXPIRED,
  /** The scheduler withdrew it. */
  RELEASED,
  /** The indoor temperature left the comfort band, or was about to. */
  COMFORT,
  /** A reading that steering depends on was missing, old or implausible. */
  STALE_SENSOR,
  OPT_OUT,
  DOUBTFUL_CLOCK,
  /** The heat pump did not take a write, or did not obey it. */
  DEVICE_ERROR,
  /** The day's writes to persistent registers are used up. */
  WRITE_BUDGET,
  /** Someone changed a steered setting on the heat pump. */
  OCCUPANT,
  /** The broker refused the gateway, or had long been out of reach when it was to begin. */
  OUT_OF_TOUCH,
  SHUTDOWN,
  /** The agent crashed or lost power while it ran. */
  RESTART,
  /** The heat pump cools, and only heating is steered. */
  COOLING,
  /** The weather is mild and the heat pump does not heat, so it may be set to cool. */
  NO_HEATING,
  /** The grid operator blocked or dimmed the heat pump. */
  GRID_LIMIT,
  /** The power has long not followed, though the heat pump took the settings. */
  NO_RESPONSE,
  /** The state folder cannot be written, so a change could not be undone after a crash. */
  STORAGE_ERROR,
  /** The comfort band or a daily limit was changed, so what was planned no longer fits. */
  NEW_TERMS
}
