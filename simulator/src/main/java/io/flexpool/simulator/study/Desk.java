package io.flexpool.simulator.study;

import io.flexpool.message.Offer;
import io.flexpool.message.SlotReport;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.planner.diary.Band;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.Revision;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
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
final class Desk implements Ledger {
  private final Map<String, Participant> participants = new LinkedHashMap<>();
  private final boolean rotates;
  private final Map<LocalDate, Map<String, Offer>> offers = new HashMap<>();
  private final Map<String, List<Booking>> bookings = new HashMap<>();
  private final Set<Booking> withdrawn = new HashSet<>();

  /** By day, how often each asset was activated. */
  private final NavigableMap<LocalDate, Map<String, Integer>> counts = new TreeMap<>();

  private final Map<LocalDate, Map<String, Integer>> recentCounts = new HashMap<>();

  /** Unless it {@code rotates}, it does not tell who has served lately. */
  Desk(List<Participant> pool, boolean rotates) {
    this.rotates = rotates;
    pool.forEach(each -> participants.put(each.name, each));
  }

  PoolCycle cycle(Instant now) {
    return new PoolCycle(this, Study.PLANNING, now, now);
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

  @Override
  public List<Offer> offers(LocalDay day) {
    return List.copyOf(offers.getOrDefault(day.date(), Map.of()).values());
  }

  List<Offer> onlineOffers(LocalDay day) {
    return offers(day).stream().filter(offer -> participant(offer.asset()).online).toList();
  }

  @Override
  public SlotValues offeredKw(LocalDay day) {
    return Band.baselineKw(
        offers(day).stream().filter(offer -> isOffered(participant(offer.asset()), day)).toList(),
        day.slots());
  }

  @Override
  public SlotValues withoutOfferKw(LocalDay day) {
    double[] sumKw = new double[day.slots()];
    for (Participant each : participants.values()) {
      if (!isOffered(each, day)) {
        SlotValues kw = each.reportedKw(day.plusDays(-2));
        Arrays.setAll(sumKw, t -> sumKw[t] + (Double.isNaN(kw.getOrMissing(t)) ? 0 : kw.get(t)));
      }
    }
    return SlotValues.of(sumKw);
  }

  @Override
  public Set<String> unavailable() {
    return participants.values().stream()
        .filter(each -> !each.online)
        .map(each -> each.name)
        .collect(Collectors.toSet());
  }

  @Override
  public List<Booking> bookings(LocalDay first, LocalDay last) {
    Instant from = first.start();
    Instant until = last.end();
    return participants.keySet().stream()
        .flatMap(asset -> own(asset).stream())
        .filter(
            booking ->
                !booking.activation().start().isBefore(from)
                    && booking.activation().start().isBefore(until))
        .toList();
  }

  @Override
  public List<Booking> standing(LocalDay day) {
    return bookings(day, day).stream().filter(booking -> !withdrawn.contains(booking)).toList();
  }

  @Override
  public List<Booking> lost(LocalDay day, Instant now) {
    return standing(day).stream()
        .filter(booking -> booking.activation().end().isAfter(now))
        .filter(
            booking -> {
              Participant participant = participant(booking.asset());
              SlotReport report = participant.lastReport;
              return !participant.online
                  || (report != null
                      && report.stopReason() != null
                      && booking.activation().covers(report.start()));
            })
        .toList();
  }

  @Override
  public Map<String, Integer> recentActivations(LocalDay day) {
    return !rotates
        ? Map.of()
        : recentCounts.computeIfAbsent(
            day.date(),
            date ->
                counts.tailMap(date.minusDays(28)).values().stream()
                    .flatMap(own -> own.entrySet().stream())
                    .collect(
                        Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, Integer::sum)));
  }

  @Override
  public Metering metering(LocalDay day, Instant from) {
    return new Metering(
        participants.values().stream()
            .collect(Collectors.toMap(each -> each.name, each -> each.reportedKw(day))));
  }

  @Override
  public void withdraw(LocalDay day, List<Booking> lost, Instant from) {
    List<Booking> rests = lost.stream().flatMap(booking -> booking.until(from).stream()).toList();
    withdrawn.addAll(rests);
    book(day, new Revision(lost, rests));
  }

  @Override
  public void book(LocalDay day, Revision revision) {
    revision.dropped().forEach(booking -> own(booking.asset()).remove(booking));
    revision.made().forEach(booking -> own(booking.asset()).add(booking));
    Stream.concat(revision.dropped().stream(), revision.made().stream())
        .map(Booking::asset)
        .distinct()
        .forEach(this::tell);
  }

  /** Counts the activations of a day that is over, and forgets those of the day before. */
  void countActivations(LocalDay day) {
    Map<String, Integer> own = new HashMap<>();
    for (Booking booking : bookings(day, day)) {
      own.merge(booking.asset(), 1, Integer::sum);
      participant(booking.asset()).homeResult.activations++;
    }
    counts.put(day.date(), own);
    recentCounts.clear();
    bookings
        .values()
        .forEach(list -> list.removeIf(booking -> booking.restedAt().isBefore(day.start())));
    withdrawn.removeIf(booking -> booking.restedAt().isBefore(day.start()));
  }

  void tell(String asset) {
    participant(asset).send(own(asset).stream().map(Booking::activation).toList());
  }

  private List<Booking> own(String asset) {
    return bookings.computeIfAbsent(asset, unused -> new ArrayList<>());
  }

  /** A recorded home that is in a gap draws nothing, whatever it offered. */
  private boolean isOffered(Participant each, LocalDay day) {
    return offers.getOrDefault(day.date(), Map.of()).containsKey(each.name)
        && !Double.isNaN(each.powerKw);
  }
}
