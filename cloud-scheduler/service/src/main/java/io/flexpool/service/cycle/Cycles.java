package io.flexpool.service.cycle;

import io.flexpool.input.Checks;
import io.flexpool.planner.Settings;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalDouble;

/** Runs the operating loop on the database, and works out how each pool commits. */
@Singleton
class Cycles {
  /** From a plan that is made to the gateways that have it. */
  private static final Duration SENDING = Duration.ofSeconds(30);

  private final Settings settings;
  private final Presence presence;
  private final OptionalDouble fixedReserve;
  private final Clock clock;

  Cycles(Settings settings, ServiceConfig config, Presence presence, Clock clock) {
    this.settings = settings;
    this.presence = presence;
    this.fixedReserve = config.planning().reserve();
    fixedReserve.ifPresent(share -> Checks.within("flexpool.planning.reserve", share, 0, 0.9));
    this.clock = clock;
  }

  PoolCycle of(PoolRow pool) {
    return new PoolCycle(ledger(pool), settings, clock.instant(), earliestChange());
  }

  Ledger ledger(PoolRow pool) {
    return new StoredLedger(pool, clock.instant(), presence);
  }

  /** The earliest moment by which a plan made now will have reached the gateways. */
  Instant earliestChange() {
    return clock.instant().plus(settings.timeLimit()).plus(SENDING);
  }

  /** As it was stored with the pool's last plan. */
  Policy storedPolicy(PoolRow pool) {
    return policy(pool, pool.reserve, pool.record());
  }

  /** Once yesterday is counted. Nothing is stored. */
  Policy currentPolicy(PoolRow pool) {
    PoolDay day = yesterday(pool);
    Policy stored = storedPolicy(pool);
    return PlanRow.inForce(day)
        .filter(unused -> !day.date().equals(pool.reserveDay))
        .map(row -> of(pool).review(day.day(), row.plan(), stored))
        .map(next -> policy(pool, next.reserve(), next.record()))
        .orElse(stored);
  }

  /** Counts yesterday for good. Call it under the pool's lock. */
  Policy advancePolicy(PoolRow pool) {
    Policy policy = currentPolicy(pool);
    pool.reserve = fixedReserve.isPresent() ? pool.reserve : policy.reserve();
    pool.trackRecord = policy.record().write().toString();
    pool.reserveDay = yesterday(pool).date();
    return policy;
  }

  private Policy policy(PoolRow pool, double reserve, TrackRecord record) {
    return new Policy(
        pool.confidence, pool.controlPercent / 100, fixedReserve.orElse(reserve), record);
  }

  private PoolDay yesterday(PoolRow pool) {
    return pool.day(pool.today(clock.instant()).date().minusDays(1));
  }
}
