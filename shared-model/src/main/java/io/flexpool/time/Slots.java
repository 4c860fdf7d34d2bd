package io.flexpool.time;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import java.time.Instant;

/** The 15-minute grid. A slot is named by the instant at which it starts. */
public final class Slots {
  public static final int SECONDS = 900;
  public static final int PER_HOUR = 4;
  public static final double HOURS = 0.25;

  private static final Instant EARLIEST = Instant.parse("1900-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

  private Slots() {}

  /** The start of the slot that holds {@code time}. */
  public static Instant floor(Instant time) {
    return Instant.ofEpochSecond(Math.floorDiv(time.getEpochSecond(), SECONDS) * SECONDS);
  }

  public static Instant plus(Instant start, long slots) {
    return start.plusSeconds(slots * SECONDS);
  }

  /** The index of the slot that holds {@code time}, counted from {@code start}; may be negative. */
  public static int index(Instant start, Instant time) {
    return Math.toIntExact(Math.floorDiv(time.getEpochSecond() - start.getEpochSecond(), SECONDS));
  }

  /** Refuses times so remote that they are a mistake, and that slot indexes could overflow. */
  public static Instant requirePlausible(String field, Instant time) {
    if (time.isBefore(EARLIEST) || !time.isBefore(LATEST)) {
      throw new BadInputException(
          Fault.WRONG_TIME, field + " must lie in the years 1900 to 2199, not at " + time);
    }
    return time;
  }

  public static Instant requireStart(String field, Instant time) {
    if (!floor(requirePlausible(field, time)).equals(time)) {
      throw new BadInputException(
          Fault.WRONG_TIME, field + " must be on a quarter of an hour, not at " + time);
    }
    return time;
  }
}
