package io.flexpool.planner.diary;

import io.flexpool.message.Activation;
import java.time.Instant;

/** An asset's activation. From {@code restedAt} on, its envelopes hold again. */
public record Booking(String asset, Activation activation, Instant restedAt) {}
