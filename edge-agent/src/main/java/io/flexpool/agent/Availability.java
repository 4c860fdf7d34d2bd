package io.flexpool.agent;

import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * From when a building can be steered again. An offer that it could not keep would be a broken
 * promise.
 */
final class Availability {
  /** Shorter faults come and go, and are not worth a new plan. */
  private static final Duration LASTING = Duration.ofMinutes(30);

  /** What will pass by itself is taken to last to the end of the next hour. */
  private static final Duration PASSING = Duration.ofHours(2);

  /** How long something keeps a building from being steered. */
  enum Obstacle {
    NONE,
    /** It ends by itself. */
    PASSING,
    /** It may be a hiccup, or need a person. */
    FAULT,
    /** No end is in sight. */
    INDEFINITE
  }

  private @Nullable Instant faultySince;
  private Instant from = Instant.EPOCH;

  /** Call it each cycle. */
  void observe(Instant now, Obstacle obstacle) {
    faultySince = obstacle != Obstacle.FAULT ? null : Objects.requireNonNullElse(faultySince, now);
    from =
        switch (obstacle) {
          case NONE -> Instant.EPOCH;
          case PASSING -> now.truncatedTo(ChronoUnit.HOURS).plus(PASSING);
          case FAULT ->
              Objects.requireNonNull(faultySince).plus(LASTING).isAfter(now) ? from : Instant.MAX;
          case INDEFINITE -> Instant.MAX;
        };
  }

  /** The first slot of a day that may be offered; the number of its slots for none. */
  int firstSlot(LocalDay day, Instant optedOutUntil) {
    Instant time = Collections.max(List.of(from, optedOutUntil, day.start()));
    return time.isBefore(day.end())
        ? Slots.index(day.start(), time.minusNanos(1)) + 1
        : day.slots();
  }
}
