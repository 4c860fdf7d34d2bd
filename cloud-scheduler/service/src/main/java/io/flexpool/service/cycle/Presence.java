package io.flexpool.service.cycle;

import io.flexpool.message.Offer;
import io.flexpool.planner.diary.Band;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.Fleet;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;

/** Says which gateways can be counted on. Silence counts as absence. */
@Singleton
public class Presence {
  private final Duration silentAfter;
  private final Duration dropoutAfter;
  private final Clock clock;

  Presence(ServiceConfig config, Clock clock) {
    this.silentAfter = config.planning().silentAfter();
    this.dropoutAfter = config.planning().dropoutAfter();
    this.clock = clock;
  }

  public Fleet fleet(String pool) {
    Instant now = clock.instant();
    return new Fleet(pool, now, PoolRow.named(pool).today(now).date(), now.minus(silentAfter));
  }

  public Set<String> unavailable(String pool) {
    return fleet(pool).unavailable(clock.instant().minus(dropoutAfter));
  }

  /** The sum of the offers that can be counted on. Once the day is over, that is all of them. */
  public Band band(PoolDay day, List<Offer> offers) {
    Set<String> unavailable =
        day.day().end().isAfter(clock.instant()) ? unavailable(day.pool()) : Set.of();
    return Band.of(
        offers.stream().filter(offer -> !unavailable.contains(offer.asset())).toList(),
        day.day().slots());
  }
}
