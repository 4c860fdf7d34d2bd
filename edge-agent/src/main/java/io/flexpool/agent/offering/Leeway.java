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
    SlotValues upKw) {}
