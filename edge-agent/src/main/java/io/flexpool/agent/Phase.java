package io.flexpool.agent;

/** Where an agent is in its life. */
public enum Phase {
  /** Records the building under its own controller. */
  OBSERVING,
  /** Knows the baseline, and tries small offsets to learn the response. */
  TESTING,
  OFFERING
}
