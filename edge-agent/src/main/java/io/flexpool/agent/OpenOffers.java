package io.flexpool.agent;

import io.flexpool.agent.internal.learner.DayOffers;
import io.flexpool.agent.internal.learner.Learned;
import io.flexpool.agent.internal.learner.Learner;
import io.flexpool.agent.internal.state.OfferedDay;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The days that an agent offers for. Each day's offer is made again whenever what it depends on has
 * changed.
 */
final class OpenOffers {
  /** The room's own drifting renews an offer no more often than this. */
  private static final Duration MIN_INTERVAL = Duration.ofHours(1);

  /** A scheduler takes offers for today and the next seven days. */
  private static final int MAX_DAYS = 8;

  /**
   * What an offer depends on, besides the room's state. The config is not among it: a change of
   * that takes a restart, which renews every offer.
   *
   * @param fit counts how often the building was learned
   * @param firstSlot the first in which the building may be steered
   */
  private record Basis(int fit, int firstSlot) {}

  private static final class Day {
    final OfferedDay offered;
    final DayOffers offers;
    @Nullable Basis basis;
    Instant madeAt = Instant.EPOCH;

    Day(Forecast forecast, DayOffers offers) {
      this.offered = new OfferedDay(forecast, offers.baseline());
      this.offers = offers;
    }
  }

  private final Learner learner;
  private final boolean renewing;
  private final NavigableMap<LocalDate, Day> days = new TreeMap<>();

  /**
   * Forecasts that have called for a day, and days from before a restart, until the building is
   * next learned.
   */
  private final NavigableMap<LocalDate, OfferedDay> waiting = new TreeMap<>();

  private Instant offeredUntil;
  private Instant releasedAt = Instant.EPOCH;
  private int fit;

  /**
   * Unless {@code renewing}, only the building's availability changes an offer, as in the paper.
   */
  OpenOffers(Learner learner, boolean renewing, List<OfferedDay> stored, Instant offeredUntil) {
    this.learner = learner;
    this.renewing = renewing;
    this.offeredUntil = offeredUntil;
    stored.forEach(day -> waiting.put(day.forecast().day().date(), day));
  }

  /** The end of the last day that was offered for. */
  Instant offeredUntil() {
    return offeredUntil;
  }

  /** For keeping over a restart. */
  List<OfferedDay> offeredDays() {
    Map<LocalDate, OfferedDay> all = new TreeMap<>(waiting);
    days.forEach((date, day) -> all.put(date, day.offered));
    return List.copyOf(all.values());
  }

  /** Returns false if it has this forecast already, or a newer one for its day. */
  boolean call(Forecast forecast, Instant now) {
    dropPast(now);
    LocalDate date = forecast.day().date();
    Day open = days.get(date);
    OfferedDay known = waiting.getOrDefault(date, open == null ? null : open.offered);
    if (known != null
        && known.forecast().day().equals(forecast.day())
        && !forecast.issuedAt().isAfter(known.forecast().issuedAt())) {
      return false;
    }
    waiting.put(date, new OfferedDay(forecast, null));
    limit(waiting);
    return true;
  }

  /** The forecasts that wait for the building to be learned, oldest first. */
  List<Forecast> waiting(Instant now) {
    dropPast(now);
    return waiting.values().stream()
        .map(OfferedDay::forecast)
        .sorted(Comparator.comparing(Forecast::issuedAt))
        .toList();
  }

  /** Opens the days that were waiting, if the building can be offered. */
  void onLearned() {
    fit += renewing ? 1 : 0;
    Learned learned = learner.learned();
    waiting.forEach(
        (date, day) -> {
          if (learned.canOffer() || (learned.knowsBaseline() && day.baseline() != null)) {
            days.put(date, new Day(day.forecast(), learner.open(day.forecast(), day.baseline())));
          }
        });
    waiting.clear();
    limit(days);
  }

  private void dropPast(Instant now) {
    waiting.values().removeIf(day -> !day.forecast().day().end().isAfter(now));
    days.values().removeIf(day -> !day.offered.forecast().day().end().isAfter(now));
  }

  private static void limit(NavigableMap<LocalDate, ?> byDate) {
    while (byDate.size() > MAX_DAYS) {
      byDate.pollLastEntry();
    }
  }

  /** An activation that has ended, above all early, leaves the building somewhere new. */
  void onActivationEnded(Instant now) {
    releasedAt = now;
  }

  /**
   * The next offer that is due.
   *
   * @param firstSlot gives the first slot of a forecast's day in which the building may be steered
   * @param newDays whether days that have had no offer yet get one
   */
  Optional<Offer> takeDue(
      Instant now, List<Activation> booked, ToIntFunction<Forecast> firstSlot, boolean newDays) {
    dropPast(now);
    if (!learner.learned().knowsBaseline()) {
      return Optional.empty();
    }
    for (Day day : days.values()) {
      LocalDay local = day.offered.forecast().day();
      Basis basis = new Basis(fit, firstSlot.applyAsInt(day.offered.forecast()));
      boolean wanted =
          newDays
              || (!local.end().isAfter(offeredUntil)
                  && (day.basis == null || day.basis.firstSlot != basis.firstSlot));
      if (wanted && (!basis.equals(day.basis) || isOutdated(day, now, booked))) {
        day.basis = basis;
        day.madeAt = now;
        offeredUntil = Collections.max(List.of(offeredUntil, local.end()));
        Offer full = day.offers.offer(now, booked);
        return Optional.of(full.with(full.flexibility().between(basis.firstSlot, local.slots())));
      }
    }
    return Optional.empty();
  }

  private boolean isOutdated(Day day, Instant now, List<Activation> booked) {
    Instant start = day.offered.forecast().day().start();
    boolean released = day.madeAt.isBefore(releasedAt) && !releasedAt.isBefore(start);
    return renewing
        && !now.isBefore(day.madeAt.plus(MIN_INTERVAL))
        && (released || day.offers.hasDrifted(now, booked));
  }
}
