package io.flexpool.planner.diary;

import io.flexpool.flexibility.Agenda;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.series.SlotValues;
import io.flexpool.tariff.HomePrices;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The planning request: what a pool's day is planned for.
 *
 * @param poolBaselineKw includes the buildings that have not offered, where {@link
 *     #countsWholePool} says so
 * @param stations their limits come before all requests
 * @param homePrices by asset, for those whose tariff is known
 */
public record Brief(
    Agenda agenda,
    Promised promised,
    SlotValues poolBaselineKw,
    List<StationLoad> stations,
    Map<String, HomePrices> homePrices) {
  public Brief {
    stations = List.copyOf(stations);
    homePrices = Map.copyOf(homePrices);
  }

  public Brief(
      Agenda agenda, Promised promised, SlotValues poolBaselineKw, List<StationLoad> stations) {
    this(agenda, promised, poolBaselineKw, stations, Map.of());
  }

  public Brief(Agenda agenda, Promised promised, SlotValues poolBaselineKw) {
    this(agenda, promised, poolBaselineKw, List.of());
  }

  /** With nothing promised yet. */
  public Brief(Agenda agenda, SlotValues poolBaselineKw) {
    this(agenda, Promised.nothing(poolBaselineKw.size()), poolBaselineKw);
  }

  /** Whether buildings without an offer count too, as they do for a limit or a cost. */
  public static boolean countsWholePool(Agenda agenda) {
    return agenda.at(null).requests().stream()
        .anyMatch(request -> RequestKind.of(request).countsWholePool());
  }

  public Brief with(Promised other) {
    return new Brief(agenda, other, poolBaselineKw, stations, homePrices);
  }

  /** What the pool's requests want or, where that is more, those of its stations together. */
  public SlotValues wantedKw() {
    List<SlotValues> byStation = agenda.stations().stream().map(this::wantedKw).toList();
    return promised.orMore(
        Promised.larger(
            agenda.at(null).wantedKw(poolBaselineKw),
            SlotValues.generate(
                poolBaselineKw.size(),
                t -> byStation.stream().mapToDouble(kw -> kw.get(t)).sum())));
  }

  /** What the requests that name a station want of it. */
  public SlotValues wantedKw(String station) {
    return agenda.at(station).wantedKw(station(station).homesKw());
  }

  public SlotValues wantedKw(Agenda.Item item) {
    return item.request().wantedKw(baselineKw(item));
  }

  /** Of the homes that are to serve a request. */
  public SlotValues baselineKw(Agenda.Item item) {
    String station = item.station();
    return station == null ? poolBaselineKw : station(station).homesKw();
  }

  public StationLoad station(String id) {
    return stations.stream()
        .filter(station -> station.id().equals(id))
        .findFirst()
        .orElseGet(() -> StationLoad.unknown(id, poolBaselineKw.size()));
  }

  /** Those that have a limit, or that a request names. */
  public List<StationLoad> stationsInPlay() {
    Set<String> named = agenda.stations();
    return stations.stream()
        .filter(station -> station.hasLimit() || named.contains(station.id()))
        .toList();
  }
}
