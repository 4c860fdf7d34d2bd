package io.flexpool.protocols.openadr;

import io.flexpool.series.SlotValues;

/**
 * How a contract has events read.
 *
 * @param maxKw the largest offset that they may ask for
 * @param levelsKw how much less the pool draws at the SIMPLE levels 1, 2 and 3; empty if it takes
 *     none
 * @param positiveIsLess whether a positive DISPATCH_SETPOINT_RELATIVE lowers consumption
 */
public record Terms(double maxKw, SlotValues levelsKw, boolean positiveIsLess) {
  public Terms {
    if (levelsKw.size() > 0) {
      levelsKw.requireSize("levels_kw", 3).requireWithin("levels_kw", -maxKw, maxKw);
    }
  }
}
