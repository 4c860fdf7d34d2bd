package io.flexpool.agent.internal.control;

/** Where an activation stands. */
enum Stage {
  /** The heat pump is steered as the activation says. */
  FOLLOWING,
  /** The activation leaves the heat pump alone in this slot. */
  UNSTEERED,
  /**
   * Pre-heating has reached the edge of the band, and so has stored all that it can. The main phase
   * stands.
   */
  PREHEATED,
  /**
   * The room is at its lower limit, and is kept there. To end the activation would start the whole
   * rebound, in the hours that the pool least wants it.
   */
  HOLDING,
  /** It is over for good. Resuming would only cycle the compressor at the limit. */
  ENDED;

  boolean steers() {
    return this == FOLLOWING || this == HOLDING;
  }
}
