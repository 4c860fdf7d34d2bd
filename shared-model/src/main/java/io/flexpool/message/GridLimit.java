package io.flexpool.message;

import io.flexpool.flexibility.Envelope;
import io.flexpool.input.Checks;
import java.time.Instant;

/**
 * The time within one slot in which the grid operator blocked or dimmed a heat pump.
 *
 * @param kw the least that it was allowed; 0 for a block
 */
public record GridLimit(Instant from, Instant until, double kw) {
  public GridLimit {
    Checks.require(from.isBefore(until), "until must be after from");
    Checks.within("kw", kw, 0, Envelope.MAX_ASSET_KW);
  }
}
