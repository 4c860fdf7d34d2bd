package io.flexpool.service;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/**
 * Limits how many messages this replica takes on each topic, so that one sender cannot fill the
 * database.
 */
public final class RateLimit {
  private final int perHour;
  private final Duration each;

  /** Messages count for less and less, and for nothing once the time of their topic has come. */
  private final Map<String, Instant> clearAt = new HashMap<>();

  private Instant sweptAt = Instant.EPOCH;

  /** As many may come at once. */
  public RateLimit(int perHour) {
    this.perHour = perHour;
    this.each = Duration.ofHours(1).dividedBy(perHour);
  }

  /** Counts a message, or refuses it. */
  public synchronized void count(String topic, Instant now) {
    Duration load = load(topic, now).plus(each);
    if (load.compareTo(Duration.ofHours(1)) > 0) {
      throw new BadInputException(Fault.TOO_OFTEN, "more than " + perHour + " messages in an hour");
    }
    clearAt.put(topic, now.plus(load));
    if (Duration.between(sweptAt, now).abs().toHours() > 0) {
      clearAt.values().removeIf(now::isAfter);
      sweptAt = now;
    }
  }

  /** For one that will come again, so that an outage of the database uses up nobody's share. */
  public synchronized void takeBack(String topic) {
    clearAt.computeIfPresent(topic, (unused, time) -> time.minus(each));
  }

  /** One of over two hours comes from a clock that was set back. */
  private Duration load(String topic, Instant now) {
    Duration load = Duration.between(now, clearAt.getOrDefault(topic, now));
    return load.isNegative() || load.toHours() >= 2 ? Duration.ZERO : load;
  }
}
