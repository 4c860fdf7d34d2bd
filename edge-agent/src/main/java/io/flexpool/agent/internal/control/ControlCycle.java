package io.flexpool.agent.internal.control;

import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.StopReason;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What one control cycle has to decide by.
 *
 * @param band the one that the occupants have agreed for this time
 * @param objection a reason not to steer that lies outside the activation, such as an opt-out
 */
public record ControlCycle(
    Instant now,
    Reading reading,
    ComfortBand band,
    Expectation expected,
    @Nullable StopReason objection) {
  /** NaN without a usable reading. */
  double indoorC() {
    return reading.indoorC();
  }
}
