package io.flexpool.service.cycle;

import io.flexpool.message.Offer;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.Revision;
import io.flexpool.series.SlotValues;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A pool as the database has it, in the caller's transaction. */
final class StoredLedger implements Ledger {
  private final PoolRow pool;
  private final Instant now;
  private final Presence presence;

  StoredLedger(PoolRow pool, Instant now, Presence presence) {
    this.pool = pool;
    this.now = now;
    this.presence = presence;
  }

  @Override
  public List<Offer> offers(LocalDay day) {
    return OfferRow.offers(of(day));
  }

  @Override
  public SlotValues offeredKw(LocalDay day) {
    return OfferRow.baselineKw(of(day));
  }

  @Override
  public SlotValues withoutOfferKw(LocalDay day) {
    return SlotReportRow.withoutOfferKw(of(day), pool.today(now).day().plusDays(-1));
  }

  @Override
  public Set<String> unavailable() {
    return presence.unavailable(pool.id);
  }

  @Override
  public List<Booking> bookings(LocalDay first, LocalDay last) {
    return ActivationRow.between(pool.id, first.date(), last.date());
  }

  @Override
  public List<Booking> standing(LocalDay day) {
    return ActivationRow.standing(of(day));
  }

  @Override
  public List<Booking> lost(LocalDay day, Instant time) {
    return ActivationRow.lost(of(day), unavailable(), time).stream()
        .map(ActivationRow::booking)
        .toList();
  }

  @Override
  public Map<String, Integer> recentActivations(LocalDay day) {
    return ActivationRow.recentCounts(of(day));
  }

  @Override
  public Metering metering(LocalDay day, Instant from) {
    return SlotReportRow.metering(of(day), from);
  }

  @Override
  public void withdraw(LocalDay day, List<Booking> bookings, Instant from) {
    rowsOf(day, bookings).forEach(row -> row.withdraw(from));
    tell(bookings.stream());
  }

  @Override
  public void book(LocalDay day, Revision revision) {

    rowsOf(day, revision.dropped()).forEach(ActivationRow::delete);
    ActivationRow.add(of(day), revision.made());
    tell(Stream.concat(revision.dropped().stream(), revision.made().stream()));
  }

  private List<ActivationRow> rowsOf(LocalDay day, List<Booking> bookings) {
    Set<Booking> wanted = Set.copyOf(bookings);
    return wanted.isEmpty()
        ? List.of()
        : ActivationRow.of(of(day)).stream().filter(row -> wanted.contains(row.booking())).toList();
  }

  private void tell(Stream<Booking> bookings) {
    Set<String> assets = bookings.map(Booking::asset).collect(Collectors.toSet());
    if (!assets.isEmpty()) {
      SetpointsQueue.queue(pool, assets, now);
    }
  }

  private PoolDay of(LocalDay day) {
    return pool.day(day.date());
  }
}
