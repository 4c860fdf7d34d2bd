package io.flexpool.agent.internal.comfort;

/** How far from a comfort limit steering ends, and how far from it a plan must stay. */
public final class Margins {
  /** The resolution of a common room sensor. A coarser one adds a margin of its own. */
  public static final double SENSOR_STEP_K = 0.1;

  /** The guard acts this far from a limit, since the true room may be a step from its reading. */
  public static final double GUARD_K = SENSOR_STEP_K;

  /** Offers keep the guard's margin and one step more, so that the guard is seldom needed. */
  public static final double OFFER_K = GUARD_K + SENSOR_STEP_K;

  private Margins() {}
}
