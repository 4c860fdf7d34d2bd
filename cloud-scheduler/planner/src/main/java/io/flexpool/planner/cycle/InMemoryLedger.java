package io.flexpool.planner.cycle;

import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.Revision;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A pool's offers and activations in memory, kept as the service keeps them in its database. Not
 * thread-safe.
 */
public class InMemoryLedger implements Ledger {
  private static final int RECENT_DAYS = 28;

  /** The pool's gateways, as far as a ledger deals with them. */
  public interface Gateways {
    Collection<String> assets();

    boolean isAvailable(String asset);

    /** The offers and the power of such a gateway are no longer the pool's. */
    boolean isRevoked(String asset);

    /** NaN in the slots that it has not reported. */
    SlotValues reportedKw(String asset, LocalDay day);

    /** Whether it has reported that it ended an activation early. */
    boolean hasEnded(String asset, Activation activation);

    /** Sends it all that it is still to do, in order of start. */
    void tell(String asset, List<Activation> open);
  }

  /** An asset's latest offer, and the baseline that it offered before the day began. */
  private record Offered(Offer offer, SlotValues baselineKw) {}

  private final Gateways gateways;
  private final InstantSource time;
  private final Map<LocalDate, Map<String, Offered>> offers = new HashMap<>();
  private final Map<String, List<Booking>> bookings = new LinkedHashMap<>();
  private final Set<Booking> withdrawn = new HashSet<>();

  /** By day, how many of each asset's bookings have been forgotten. */
  private final NavigableMap<LocalDate, Map<String, Integer>> forgotten = new TreeMap<>();

  public InMemoryLedger(Gateways gateways, InstantSource time) {
    this.gateways = gateways;
    this.time = time;
  }

  /** It replaces the asset's offer for that day, unless that is newer. */
  public void take(Offer offer) {
    boolean begun = !time.instant().isBefore(offer.day().start());
    offers
        .computeIfAbsent(offer.day().date(), unused -> new LinkedHashMap<>())
        .merge(
            offer.asset(),
            new Offered(offer, offer.flexibility().baselineKw()),
            (old, next) ->
                old.offer.issuedAt().isAfter(offer.issuedAt())
                    ? old
                    : begun ? new Offered(offer, old.baselineKw) : next);
  }

  @Override
  public List<Offer> offers(LocalDay day) {
    return offered(day).map(Offered::offer).toList();
  }

  @Override
  public SlotValues offeredKw(LocalDay day) {
    return offeredKw(day, asset -> true);
  }

  private SlotValues offeredKw(LocalDay day, Predicate<String> chosen) {
    double[] sumKw = new double[day.slots()];
    offered(day)
        .filter(each -> chosen.test(each.offer.asset()))
        .forEach(each -> Arrays.setAll(sumKw, t -> sumKw[t] + each.baselineKw.get(t)));
    return SlotValues.of(sumKw);
  }

  @Override
  public SlotValues withoutOfferKw(LocalDay day) {
    return withoutOfferKw(day, gateways.assets());
  }

  /** What some homes are expected to draw unsteered, whether they have offered or not. */
  public SlotValues homesKw(LocalDay day, Set<String> assets) {
    SlotValues offeredKw = offeredKw(day, assets::contains);
    SlotValues otherKw =
        withoutOfferKw(day, gateways.assets().stream().filter(assets::contains).toList());
    return SlotValues.generate(day.slots(), t -> offeredKw.get(t) + otherKw.get(t));
  }

  private SlotValues withoutOfferKw(LocalDay day, Collection<String> assets) {
    LocalDay last = LocalDay.containing(time.instant(), day.zone()).plusDays(-1);
    double[] sumKw = new double[last.slots()];
    for (String asset : assets) {
      if (!gateways.isRevoked(asset)
          && !offers.getOrDefault(day.date(), Map.of()).containsKey(asset)) {
        SlotValues kw = gateways.reportedKw(asset, last);
        Arrays.setAll(sumKw, t -> sumKw[t] + (Double.isNaN(kw.get(t)) ? 0 : kw.get(t)));
      }
    }
    Map<LocalTime, Double> byTime = new HashMap<>();
    for (int t = 0; t < sumKw.length; t++) {
      byTime.merge(LocalTime.ofInstant(last.slotStart(t), day.zone()), sumKw[t], Math::max);
    }
    return SlotValues.generate(
        day.slots(),
        t -> byTime.getOrDefault(LocalTime.ofInstant(day.slotStart(t), day.zone()), 0.0));
  }

  @Override
  public Set<String> unavailable() {
    return gateways.assets().stream()
        .filter(asset -> !gateways.isAvailable(asset) || gateways.isRevoked(asset))
        .collect(Collectors.toSet());
  }

  @Override
  public List<Booking> bookings(LocalDay first, LocalDay last) {
    return beginning(first.start(), last.end()).toList();
  }

  @Override
  public List<Booking> standing(LocalDay day) {
    return beginning(day.start(), day.end())
        .filter(booking -> !withdrawn.contains(booking))
        .toList();
  }

  @Override
  public List<Booking> lost(LocalDay day, Instant now) {
    Set<String> unavailable = unavailable();
    return standing(day).stream()
        .filter(booking -> booking.activation().end().isAfter(now))
        .filter(
            booking ->
                unavailable.contains(booking.asset())
                    || gateways.hasEnded(booking.asset(), booking.activation()))
        .toList();
  }

  @Override
  public Map<String, Integer> recentActivations(LocalDay day) {
    LocalDay first = day.plusDays(-RECENT_DAYS);
    Map<String, Integer> counts = new HashMap<>();
    forgotten
        .subMap(first.date(), day.date())
        .values()
        .forEach(own -> own.forEach((asset, count) -> counts.merge(asset, count, Integer::sum)));
    beginning(first.start(), day.start())
        .forEach(booking -> counts.merge(booking.asset(), 1, Integer::sum));
    return counts;
  }

  @Override
  public Metering metering(LocalDay day, Instant from) {
    return new Metering(
        gateways.assets().stream()
            .collect(Collectors.toMap(asset -> asset, asset -> gateways.reportedKw(asset, day))));
  }

  @Override
  public void withdraw(LocalDay day, List<Booking> lost, Instant from) {
    Revision withdrawal = Revision.withdrawing(lost, from);
    withdrawn.addAll(withdrawal.made());
    book(day, withdrawal);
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

  /** Tells an asset again what it is still to do. */
  public void tell(String asset) {
    gateways.tell(
        asset,
        own(asset).stream()
            .filter(booking -> !withdrawn.contains(booking))
            .map(Booking::activation)
            .filter(activation -> activation.end().isAfter(time.instant()))
            .sorted(Comparator.comparing(Activation::start))
            .toList());
  }

  /** Frees the memory of the days before one. Their activations still count as recent. */
  public void forgetBefore(LocalDay day) {
    offers.keySet().removeIf(date -> date.isBefore(day.date()));
    Set<Booking> old =
        beginning(Instant.MIN, day.start())
            .filter(booking -> booking.restedAt().isBefore(day.start()))
            .collect(Collectors.toSet());
    old.forEach(
        booking ->
            forgotten
                .computeIfAbsent(
                    LocalDate.ofInstant(booking.activation().start(), day.zone()),
                    unused -> new HashMap<>())
                .merge(booking.asset(), 1, Integer::sum));
    bookings.values().forEach(own -> own.removeIf(old::contains));
    withdrawn.removeAll(old);
  }

  private Stream<Offered> offered(LocalDay day) {
    return offers.getOrDefault(day.date(), Map.of()).values().stream()
        .filter(each -> !gateways.isRevoked(each.offer.asset()));
  }

  private Stream<Booking> beginning(Instant from, Instant until) {
    return bookings.values().stream()
        .flatMap(List::stream)
        .filter(
            booking ->
                !booking.activation().start().isBefore(from)
                    && booking.activation().start().isBefore(until));
  }

  private List<Booking> own(String asset) {
    return bookings.computeIfAbsent(asset, unused -> new ArrayList<>());
  }
}
