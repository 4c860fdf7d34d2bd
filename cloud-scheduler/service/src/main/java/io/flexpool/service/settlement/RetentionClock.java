package io.flexpool.service.settlement;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The time by which old data is deleted. A clock that is wrong would delete everything, so it is
 * believed only as far as gateways' reports bear it out, or once it has run evenly for a week.
 */
final class RetentionClock {
  static final Duration EVEN_RUN = Duration.ofDays(7);

  private static final Duration TOLERANCE = Duration.ofHours(1);

  private Instant evenSince = Instant.EPOCH;
  private long evenSinceNanos;

  /** {@code nanos} is monotonic time. */
  Instant believed(Instant now, long nanos, Optional<Instant> latestReport) {
    Duration run = Duration.ofNanos(nanos - evenSinceNanos);
    if (Duration.between(evenSince.plus(run), now).abs().compareTo(TOLERANCE) > 0) {
      evenSince = now;
      evenSinceNanos = nanos;
      run = Duration.ZERO;
    }
    return run.compareTo(EVEN_RUN) >= 0
        ? now
        : Collections.min(List.of(now, latestReport.orElse(Instant.EPOCH)));
  }
}
