package io.flexpool.service.gateways;

import io.flexpool.message.Offer;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.planner.diary.Band;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.Fleet;
import io.flexpool.service.storage.Pools;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Says which gateways can be counted on. Silence counts as absence. */
@Singleton
public class GatewayAvailability {
  private final Pools pools;
  private final Clock clock;

  GatewayAvailability(Pools pools, Clock clock) {
    this.pools = pools;
    this.clock = clock;
  }

  public Fleet fleet(String pool) {
    return pools.current(pool).fleet();
  }

  /**
   * The sum of the day's offers that can be counted on. Once the day is over, that is all of them.
   * The baseline is always that of all.
   */
  public Band band(PoolDay day) {
    return band(day, Optional.empty());
  }

  /** The same for some homes alone, if any are given. */
  public Band band(PoolDay day, Optional<Set<String>> assets) {
    Ledger ledger = pools.current(day.pool()).ledger();
    List<Offer> offers =
        ledger.offers(day.day()).stream()
            .filter(offer -> assets.map(own -> own.contains(offer.asset())).orElse(true))
            .toList();
    Set<String> unavailable =
        day.day().end().isAfter(clock.instant()) ? ledger.unavailable() : Set.of();
    int slots = day.day().slots();
    Band usable =
        Band.of(
            offers.stream().filter(offer -> !unavailable.contains(offer.asset())).toList(), slots);
    return new Band(Band.baselineKw(offers, slots), usable.downKw(), usable.upKw());
  }
}
