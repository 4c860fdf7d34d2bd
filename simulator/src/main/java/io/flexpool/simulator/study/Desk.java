package io.flexpool.simulator.study;

import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.diary.Booking;
import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The offers and activations of a pool, as the service keeps them in its database. */
final class Desk {
  private final Map<String, Participant> participants = new LinkedHashMap<>();
  private final Map<LocalDate, Map<String, Offer>> offers = new HashMap<>();
  private final Map<String, List<Booking>> bookings = new HashMap<>();
  private final Set<Booking> withdrawn = new HashSet<>();

  Desk(List<Participant> pool) {
    pool.forEach(each -> participants.put(each.name, each));
  }

  Participant participant(String asset) {
    return Objects.requireNonNull(participants.get(asset));
  }

  void take(Offer offer) {
    offers
        .computeIfAbsent(offer.day().date(), unused -> new LinkedHashMap<>())
        .put(offer.asset(), offer);
    offers.remove(offer.day().date().minusDays(2));
  }

  /** Those of gateways that are online. */
  List<Offer> offers(LocalDay day) {
    return offers.getOrDefault(day.date(), Map.of()).values().stream()
        .filter(offer -> participant(offer.asset()).online)
        .toList();
  }

  List<Booking> bookings() {
    return participants.keySet().stream()
        .flatMap(asset -> bookings.getOrDefault(asset, List.of()).stream())
        .toList();
  }

  List<Booking> standing(Instant now) {
    return bookings().stream()
        .filter(booking -> booking.activation().end().isAfter(now) && !withdrawn.contains(booking))
        .toList();
  }

  Map<String, Integer> activationCounts() {
    return participants.values().stream()
        .collect(Collectors.toMap(each -> each.name, each -> each.activations));
  }

  /** Adds a booking, or replaces the asset's one with the same start, and tells its agent. */
  void book(Booking booking, Instant now) {
    List<Booking> own = bookings.computeIfAbsent(booking.asset(), unused -> new ArrayList<>());
    if (!own.removeIf(other -> other.activation().start().equals(booking.activation().start()))) {
      participant(booking.asset()).activations++;
    }
    own.removeIf(other -> other.restedAt().isBefore(now.minus(Duration.ofDays(1))));
    own.add(booking);
    tell(booking.asset(), now);
  }

  void withdraw(Booking booking, Instant now) {
    List<Booking> own = Objects.requireNonNull(bookings.get(booking.asset()));
    own.remove(booking);
    booking
        .until(now)
        .ifPresent(
            rest -> {
              own.add(rest);
              withdrawn.add(rest);
            });
    tell(booking.asset(), now);
  }

  double deliveredKw(Instant slot, Map<String, Double> powerKw) {
    return bookings().stream()
        .filter(
            booking ->
                booking.activation().covers(slot)
                    && booking.activation().offsetKwAt(slot) != 0
                    && participant(booking.asset()).online)
        .mapToDouble(
            booking ->
                Objects.requireNonNull(powerKw.get(booking.asset()))
                    - booking.activation().baselineKwAt(slot))
        .sum();
  }

  void tell(String asset, Instant now) {
    participant(asset)
        .send(
            bookings.getOrDefault(asset, List.of()).stream()
                .map(Booking::activation)
                .filter(each -> each.end().isAfter(now))
                .sorted(Comparator.comparing(Activation::start))
                .toList());
  }
}
