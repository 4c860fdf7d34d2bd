package io.flexpool.simulator.study;

import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The offers and activations of a pool, as the service keeps them in its database. */
final class Desk {
  private final Map<String, Participant> participants = new LinkedHashMap<>();
  private final Map<LocalDate, Map<String, Offer>> offers = new HashMap<>();
  private final Map<String, List<Booking>> bookings = new HashMap<>();
  private final Set<Booking> withdrawn = new HashSet<>();

  /** By day, how often each asset was activated. */
  private final NavigableMap<LocalDate, Map<String, Integer>> counts = new TreeMap<>();

  private final Map<LocalDate, Map<String, Integer>> recentCounts = new HashMap<>();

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

  List<Offer> allOffers(LocalDay day) {
    return List.copyOf(offers.getOrDefault(day.date(), Map.of()).values());
  }

  /**
   * The offered baselines and, for homes that do not offer, what they drew on the last whole day.
   */
  SlotValues expectedKw(LocalDay day) {
    Map<String, Offer> offered = offers.getOrDefault(day.date(), Map.of());
    double[] sumKw = new double[day.slots()];
    for (Participant each : participants.values()) {
      Offer offer = offered.get(each.name);
      SlotValues kw =
          offer != null && !Double.isNaN(each.powerKw)
              ? offer.flexibility().baselineKw()
              : each.reportedKw(day.plusDays(-2));
      Arrays.setAll(sumKw, t -> sumKw[t] + (Double.isNaN(kw.getOrMissing(t)) ? 0 : kw.get(t)));
    }
    return SlotValues.of(sumKw);
  }

  Metering metering(LocalDay day) {
    return new Metering(
        participants.values().stream()
            .collect(Collectors.toMap(each -> each.name, each -> each.reportedKw(day))));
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

  /** In the four weeks before a day, as the service counts them. */
  Map<String, Integer> recentActivations(LocalDay day) {
    return recentCounts.computeIfAbsent(
        day.date(),
        date ->
            counts.tailMap(date.minusDays(28)).values().stream()
                .flatMap(own -> own.entrySet().stream())
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, Integer::sum)));
  }

  /** Counts the activations of a day that is over, and forgets those of the day before. */
  void countActivations(LocalDay day) {
    Map<String, Integer> own = new HashMap<>();
    for (Booking booking : bookings()) {
      if (LocalDay.containing(booking.activation().start(), day.zone()).equals(day)) {
        own.merge(booking.asset(), 1, Integer::sum);
        participant(booking.asset()).tally.activations++;
      }
    }
    counts.put(day.date(), own);
    recentCounts.clear();
    bookings
        .values()
        .forEach(list -> list.removeIf(booking -> booking.restedAt().isBefore(day.start())));
    withdrawn.removeIf(booking -> booking.restedAt().isBefore(day.start()));
  }

  /** Carries out a revision, and tells the agents that it concerns. */
  void revise(PoolPlanner.Revision revision, Instant now) {
    revision
        .dropped()
        .forEach(booking -> Objects.requireNonNull(bookings.get(booking.asset())).remove(booking));
    revision
        .made()
        .forEach(
            booking ->
                bookings
                    .computeIfAbsent(booking.asset(), unused -> new ArrayList<>())
                    .add(booking));
    Stream.concat(revision.dropped().stream(), revision.made().stream())
        .map(Booking::asset)
        .distinct()
        .forEach(asset -> tell(asset, now));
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

  double deliveredKw(Instant slot) {
    return bookings().stream()
        .filter(
            booking ->
                booking.activation().covers(slot)
                    && booking.activation().offsetKwAt(slot) != 0
                    && participant(booking.asset()).online
                    && !Double.isNaN(participant(booking.asset()).powerKw))
        .mapToDouble(
            booking ->
                participant(booking.asset()).powerKw - booking.activation().baselineKwAt(slot))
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
