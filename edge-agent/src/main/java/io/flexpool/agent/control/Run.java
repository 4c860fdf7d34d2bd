package io.flexpool.agent.control;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An activation that the agent has begun, and why it ended, if it has. */
public record Run(Instant start, Instant until, @Nullable StopReason end) {}
