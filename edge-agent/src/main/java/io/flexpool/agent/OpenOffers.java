package io.flexpool.agent;

import io.flexpool.agent.learning.Baseline;
import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.time.Instant;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The days that an agent has offered for, and when their offers are due to be made again. */
final class OpenOffers {
  /** An offer is refreshed once the room is this far from where the last one assumed it. */
  private static final double DRIFT_K = 0.4;

  private static final Duration MIN_INTERVAL = Duration.ofHours(1);

  /** A day, with the baseline that was promised for it. */
  record Day(LocalDay day, Baseline baseline) {}

  private record Made(Day day, Instant at, double deviationK) {}

  private final NavigableMap<Instant, Made> days = new TreeMap<>();

  void open(Day day) {
    days.put(day.day.start(), new Made(day, Instant.EPOCH, 0));
  }

  void makeAllDue() {
    days.values().stream().map(Made::day).toList().forEach(this::open);
  }

  /**
   * The next day whose offer is due, which is then taken as made.
   *
   * @param deviationK the room's distance from its baseline; NaN if no refresh should be made now
   * @param steeredUntil the end of the last activation
   */
  Optional<Day> takeDue(Instant now, double deviationK, Instant steeredUntil) {
    days.values().removeIf(made -> !made.day.day.end().isAfter(now));
    for (Made made : days.values()) {
      boolean outdated =
          Math.abs(deviationK - made.deviationK) > DRIFT_K
              || (made.at.isBefore(steeredUntil) && !Double.isNaN(deviationK));
      if (made.at.equals(Instant.EPOCH)
          || (outdated
              && !now.isBefore(made.day.day.start())
              && !now.isBefore(made.at.plus(MIN_INTERVAL)))) {
        days.put(
            made.day.day.start(),
            new Made(made.day, now, Double.isNaN(deviationK) ? 0 : deviationK));
        return Optional.of(made.day);
      }
    }
    return Optional.empty();
  }
}
