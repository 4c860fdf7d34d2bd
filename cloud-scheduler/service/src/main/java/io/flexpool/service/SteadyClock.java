package io.flexpool.service;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.LongSupplier;
import java.util.logging.Logger;

/**
 * The host's clock without its brief leaps. After a leap, time goes on as before it, until the
 * host's clock has returned or has held for a while. Much of what the service does at a time cannot
 * be undone, such as letting an offer to a grid operator expire.
 */
final class SteadyClock extends Clock {
  static final Duration LEAP = Duration.ofMinutes(1);
  static final Duration PROBATION = Duration.ofMinutes(2);

  private static final Logger LOG = Logger.getLogger(SteadyClock.class.getName());

  private final InstantSource host;
  private final LongSupplier nanos;

  /** The time at which {@code nanos} was 0, as believed, and as the host has it since a leap. */
  private Instant origin;

  private Instant hostOrigin;
  private long leaptAtNanos;

  SteadyClock(InstantSource host, LongSupplier nanos) {
    this.host = host;
    this.nanos = nanos;
    this.origin = host.instant().minusNanos(nanos.getAsLong());
    this.hostOrigin = origin;
  }

  @Override
  public synchronized Instant instant() {
    long elapsed = nanos.getAsLong();
    Instant shown = host.instant().minusNanos(elapsed);
    if (differ(shown, hostOrigin)) {
      LOG.warning("the host's clock has leapt to " + shown.plusNanos(elapsed));
      leaptAtNanos = elapsed;
    }
    hostOrigin = shown;
    if (!differ(shown, origin) || elapsed - leaptAtNanos >= PROBATION.toNanos()) {
      origin = shown;
    }
    return origin.plusNanos(elapsed);
  }

  private static boolean differ(Instant a, Instant b) {
    return Duration.between(a, b).abs().compareTo(LEAP) > 0;
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    InstantSource withoutZone = () -> instant();
    return withoutZone.withZone(zone);
  }
}
