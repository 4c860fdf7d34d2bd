package io.flexpool.agent;

import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The days that an agent has offered for, and when their offers are due to be made again. */
final class OpenOffers {
  private static final Duration MIN_INTERVAL = Duration.ofHours(1);

  private record Made(LocalDay day, Instant at) {}

  private final NavigableMap<Instant, Made> days = new TreeMap<>();

  void open(LocalDay day) {
    days.put(day.start(), new Made(day, Instant.EPOCH));
  }

  void makeAllDue() {
    days.values().stream().map(Made::day).toList().forEach(this::open);
  }

  /**
   * The next day whose offer is due, which is then taken as made.
   *
   * @param isOutdated whether an offer for today that was made at a time no longer holds
   */
  Optional<LocalDay> takeDue(Instant now, Predicate<Instant> isOutdated) {
    days.values().removeIf(made -> !made.day.end().isAfter(now));
    for (Map.Entry<Instant, Made> entry : days.entrySet()) {
      Made made = entry.getValue();
      boolean mayRefresh =
          !now.isBefore(entry.getKey()) && !now.isBefore(made.at.plus(MIN_INTERVAL));
      if (made.at.equals(Instant.EPOCH) || (mayRefresh && isOutdated.test(made.at))) {
        entry.setValue(new Made(made.day, now));
        return Optional.of(made.day);
      }
    }
    return Optional.empty();
  }
}
