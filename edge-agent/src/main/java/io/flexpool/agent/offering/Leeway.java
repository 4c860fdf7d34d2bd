package io.flexpool.agent.offering;

import io.flexpool.series.SlotValues;

/**
 * By slot from a day's start until past its end, how far a building can be moved. NaN where nothing
 * is known.
 *
 * @param stateDown how far the state may fall at the slot's start, as a share of the comfort band
 * @param downKw how much less it can be made to draw; positive
 */
public record Leeway(
    SlotValues baselineKw,
    SlotValues stateDown,
    SlotValues stateUp,
    SlotValues downKw,
    SlotValues upKw) {
  /** For a device that takes any power, in a band that never changes. */
  static Leeway of(SlotValues baselineKw, SlotValues state, double minPowerKw, double maxPowerKw) {
    return new Leeway(
        baselineKw,
        state,
        state.map(f -> 1 - f),
        baselineKw.map(kw -> kw - minPowerKw),
        baselineKw.map(kw -> maxPowerKw - kw));
  }

  double state(int direction, int slot) {
    return state(direction).getOrMissing(slot);
  }

  SlotValues state(int direction) {
    return direction > 0 ? stateUp : stateDown;
  }

  double powerKw(int direction, int slot) {
    return powerKw(direction).getOrMissing(slot);
  }

  SlotValues powerKw(int direction) {
    return direction > 0 ? upKw : downKw;
  }
}
