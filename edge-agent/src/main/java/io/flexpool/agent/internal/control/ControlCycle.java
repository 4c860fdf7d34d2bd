package io.flexpool.agent.internal.control;

import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.control.StopReason;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What one control cycle has to decide by.
 *
 * @param indoorC NaN without a usable reading
 * @param objection a reason not to steer that lies outside the activation, such as an opt-out
 */
public record ControlCycle(
    Instant now, double indoorC, Expectation expected, @Nullable StopReason objection) {}
