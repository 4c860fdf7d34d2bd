package io.flexpool.agent;

import io.flexpool.agent.internal.learner.DayOffers;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;

/** The days that an agent has offered for, and when their offers are due to be made again. */
final class OpenOffers {
  private static final Duration MIN_INTERVAL = Duration.ofHours(1);

  private record Made(LocalDay day, DayOffers offers, Instant at) {}

  private final NavigableMap<Instant, Made> days = new TreeMap<>();

  void open(LocalDay day, DayOffers offers) {
    days.put(day.start(), new Made(day, offers, Instant.EPOCH));
  }

  void makeAllDue() {
    days.replaceAll((start, made) -> new Made(made.day, made.offers, Instant.EPOCH));
  }

  /**
   * The next offer that is due.
   *
   * @param isOutdated whether an offer for today that was made at a time no longer holds
   */
  Optional<Offer> takeDue(
      Instant now, List<Activation> booked, BiPredicate<DayOffers, Instant> isOutdated) {
    days.values().removeIf(made -> !made.day.end().isAfter(now));
    for (Map.Entry<Instant, Made> entry : days.entrySet()) {
      Made made = entry.getValue();
      boolean mayRefresh =
          !now.isBefore(entry.getKey()) && !now.isBefore(made.at.plus(MIN_INTERVAL));
      if (made.at.equals(Instant.EPOCH) || (mayRefresh && isOutdated.test(made.offers, made.at))) {
        entry.setValue(new Made(made.day, made.offers, now));
        return Optional.of(made.offers.offer(now, booked));
      }
    }
    return Optional.empty();
  }
}
