package io.flexpool.service.balance;

import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * One request's day. Requests that ask for the same slot each count the pool's power in it.
 *
 * @param start of the first slot with a promise or a limit; null without any
 * @param overLimitKwh for a limit, what the meters drew above it
 */
public record RequestBalance(
    LocalDate day,
    String id,
    String kind,
    @Nullable Instant start,
    @Nullable Instant end,
    double promisedKwh,
    double deliveredKwh,
    double shortKwh,
    double unmeasuredKwh,
    @Nullable Double overLimitKwh) {}
