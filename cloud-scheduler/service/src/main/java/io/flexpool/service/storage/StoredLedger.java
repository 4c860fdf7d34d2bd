package io.flexpool.service.storage;

import io.flexpool.message.Offer;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.StationLoad;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.tariff.HomePrices;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A pool's ledger in the database. It serves one transaction, and reads each sum once. */
final class StoredLedger implements Ledger {
  private final StoredPool pool;
  private final Map<LocalDay, SlotValues> offeredKw = new HashMap<>();
  private final Map<LocalDay, SlotValues> withoutOfferKw = new HashMap<>();

  private final Map<LocalDay, List<StationLoad>> stations = new HashMap<>();

  private final Map<LocalDay, Map<String, HomePrices>> homePrices = new HashMap<>();

  StoredLedger(StoredPool pool) {
    this.pool = pool;
  }

  @Override
  public List<Offer> offers(LocalDay day) {
    return pool.setup.offers().of(of(day));
  }

  @Override
  public SlotValues offeredKw(LocalDay day) {
    return offeredKw.computeIfAbsent(day, unused -> OfferRow.baselineKw(of(day)));
  }

  @Override
  public SlotValues withoutOfferKw(LocalDay day) {
    return withoutOfferKw.computeIfAbsent(
        day,
        unused ->
            SlotReportRow.withoutOfferKw(of(day), pool.row.today(pool.now()).day().plusDays(-1)));
  }

  @Override
  public List<StationLoad> stations(LocalDay day) {
    return stations.computeIfAbsent(day, unused -> readStations(of(day)));
  }

  private List<StationLoad> readStations(PoolDay day) {
    List<StationRows.Station> all = StationRows.of(day.pool());
    if (all.isEmpty()) {
      return List.of();
    }
    Instant now = pool.now();
    Map<String, Set<String>> members = StationRows.members(day.pool());
    Map<String, SlotValues> baselinesKw = OfferRow.baselinesKw(day);
    Map<String, SlotValues> othersKw =
        SlotReportRow.withoutOfferKwByStation(day, pool.row.today(now).day().plusDays(-1));
    Map<String, OutlookDay> outlooks = OutlookRows.of(day);
    Map<String, LoadState> states = LoadStates.of(day.pool());
    return all.stream()
        .map(
            station -> {
              Set<String> assets = members.getOrDefault(station.id(), Set.of());
              double[] homesKw =
                  othersKw
                      .getOrDefault(station.id(), SlotValues.constant(day.day().slots(), 0))
                      .toArray();
              assets.stream()
                  .sorted()
                  .map(baselinesKw::get)
                  .filter(Objects::nonNull)
                  .forEach(kw -> Arrays.setAll(homesKw, t -> homesKw[t] + kw.get(t)));
              boolean current =
                  Optional.ofNullable(states.get(station.id()))
                      .filter(state -> state.isCurrent(now))
                      .isPresent();
              return new StationLoad(
                  station.id(),
                  assets,
                  station.limitKw(),
                  SlotValues.of(homesKw),
                  Optional.ofNullable(outlooks.get(station.id()))
                      .flatMap(outlook -> outlook.outlook(current)));
            })
        .toList();
  }

  @Override
  public Map<String, HomePrices> homePrices(LocalDay day) {
    return homePrices.computeIfAbsent(day, unused -> TariffRows.prices(of(day)));
  }

  @Override
  public Set<String> unavailable() {
    return pool.fleet().unavailable(pool.now().minus(pool.setup.dropoutAfter()));
  }

  @Override
  public List<Booking> bookings(LocalDay first, LocalDay last) {
    return ActivationRow.between(pool.row.id, first.date(), last.date());
  }

  @Override
  public List<Booking> standing(LocalDay day) {
    return ActivationRow.standing(of(day));
  }

  @Override
  public List<Booking> lost(LocalDay day, Instant time) {
    return ActivationRow.lost(of(day), unavailable(), time);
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
    ActivationRow.withdraw(of(day), bookings, from);
    tell(bookings.stream());
  }

  @Override
  public void book(LocalDay day, Revision revision) {
    ActivationRow.remove(of(day), revision.dropped());
    ActivationRow.add(of(day), revision.made());
    tell(Stream.concat(revision.dropped().stream(), revision.made().stream()));
  }

  private void tell(Stream<Booking> bookings) {
    Set<String> assets = bookings.map(Booking::asset).collect(Collectors.toSet());
    if (!assets.isEmpty()) {
      SetpointsQueue.queue(pool.row, assets, 0, pool.now());
    }
  }

  private PoolDay of(LocalDay day) {
    return pool.row.day(day.date());
  }
}
