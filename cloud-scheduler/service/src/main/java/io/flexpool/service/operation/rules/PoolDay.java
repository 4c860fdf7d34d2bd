package io.flexpool.service.operation.rules;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;

/** One day of one pool. */
public record PoolDay(String pool, LocalDay day, Instant gate) {
  /** Keeps an asset's open activations within what one setpoints message holds. */
  public static final int MAX_DAYS_AHEAD = 7;

  /** Its gate is at {@code gateTime} on the day before. */
  public static PoolDay of(String pool, LocalDay day, LocalTime gateTime) {
    return new PoolDay(pool, day, day.plusDays(-1).at(gateTime));
  }

  public LocalDate date() {
    return day.date();
  }

  /** Refuses a day that is over, or too far off to be meant. */
  public static void requireOpen(LocalDay day, Instant now) {
    if (!day.end().isAfter(now)) {
      throw new BadInputException(Fault.WRONG_TIME, "the day " + day.date() + " is over");
    }
    if (day.plusDays(-MAX_DAYS_AHEAD).start().isAfter(now)) {
      throw new BadInputException(
          Fault.WRONG_TIME,
          "the day " + day.date() + " is more than " + MAX_DAYS_AHEAD + " days ahead");
    }
  }
}
