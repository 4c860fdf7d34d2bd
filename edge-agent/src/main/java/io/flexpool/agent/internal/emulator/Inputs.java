package io.flexpool.agent.internal.emulator;

/**
 * What a heat pump's registers ask of it.
 *
 * @param shiftK of the room's setpoint
 * @param sgReady -1 blocks and 1 boosts
 */
record Inputs(double shiftK, int sgReady, double leastKw, double mostKw) {
  static final Inputs NONE = new Inputs(0, 0, 0, Double.POSITIVE_INFINITY);
}
