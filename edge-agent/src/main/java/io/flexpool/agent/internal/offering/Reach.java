package io.flexpool.agent.internal.offering;

import io.flexpool.agent.offering.Leeway;
import io.flexpool.series.SlotValues;

/**
 * One direction of a leeway, by slot. NaN where nothing is known.
 *
 * @param state how far the room may move, as a share of the comfort band
 * @param powerKw how far the power can be moved; positive
 */
record Reach(SlotValues state, SlotValues powerKw) {
  static Reach of(Leeway leeway, int direction) {
    return direction < 0
        ? new Reach(leeway.stateDown(), leeway.downKw())
        : new Reach(leeway.stateUp(), leeway.upKw());
  }
}
