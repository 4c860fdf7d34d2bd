package io.flexpool.service.intake;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/**
 * Limits how many messages this replica takes on each topic, so that one gateway cannot fill the
 * database.
 */
final class RateLimit {
  /** As many may come at once. It covers what a gateway sends again after an outage. */
  static final int PER_HOUR = 600;

  private static final Duration EACH = Duration.ofHours(1).dividedBy(PER_HOUR);

  /** Messages count for less and less, and for nothing once the time of their topic has come. */
  private final Map<String, Instant> clearAt = new HashMap<>();

  private Instant sweptAt = Instant.EPOCH;

  /** Counts a message, or refuses it. */
  synchronized void count(String topic, Instant now) {
    Duration load = load(topic, now).plus(EACH);
    if (load.compareTo(Duration.ofHours(1)) > 0) {
      throw new BadInputException(
          Fault.TOO_OFTEN, "more than " + PER_HOUR + " messages in an hour");
    }
    clearAt.put(topic, now.plus(load));
    if (Duration.between(sweptAt, now).abs().toHours() > 0) {
      clearAt.values().removeIf(now::isAfter);
      sweptAt = now;
    }
  }

  /** For one that will come again, so that an outage of the database uses up nobody's share. */
  synchronized void takeBack(String topic) {
    clearAt.computeIfPresent(topic, (unused, time) -> time.minus(EACH));
  }

  /** One of over two hours comes from a clock that was set back. */
  private Duration load(String topic, Instant now) {
    Duration load = Duration.between(now, clearAt.getOrDefault(topic, now));
    return load.isNegative() || load.toHours() >= 2 ? Duration.ZERO : load;
  }
}
