package io.flexpool.planner.cycle;

import io.flexpool.message.Offer;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.StationLoad;
import io.flexpool.series.SlotValues;
import io.flexpool.tariff.HomePrices;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What is known of a pool: the service's database, or a study's memory. */
public interface Ledger {
  /** The latest of each asset. */
  List<Offer> offers(LocalDay day);

  /** The sum of the baselines that were offered. */
  SlotValues offeredKw(LocalDay day);

  /** What the buildings without an offer drew on the last whole day. */
  SlotValues withoutOfferKw(LocalDay day);

  /** The pool's stations, with their load as it is forecast now. */
  default List<StationLoad> stations(LocalDay day) {
    return List.of();
  }

  /** By asset, what its household pays, where that is known. */
  default Map<String, HomePrices> homePrices(LocalDay day) {
    return Map.of();
  }

  /** The assets whose gateways cannot be counted on now. */
  Set<String> unavailable();

  /** Those that begin from {@code first} to {@code last}, withdrawn ones included. */
  List<Booking> bookings(LocalDay first, LocalDay last);

  /** The day's bookings that were not withdrawn. */
  List<Booking> standing(LocalDay day);

  /** Those of them that are not over, and that are unavailable or were ended by their gateways. */
  List<Booking> lost(LocalDay day, Instant now);

  /** How often each asset was activated in the four weeks before. */
  Map<String, Integer> recentActivations(LocalDay day);

  /** It holds at least the day's reports from a time on. */
  Metering metering(LocalDay day, Instant from);

  /** Gives up the slots from a time on, and tells the assets. */
  void withdraw(LocalDay day, List<Booking> bookings, Instant from);

  /** Stores a revision, and tells the assets that it concerns. */
  void book(LocalDay day, Revision revision);
}
