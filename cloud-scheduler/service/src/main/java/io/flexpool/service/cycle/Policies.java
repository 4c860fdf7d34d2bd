package io.flexpool.service.cycle;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonSource;
import io.flexpool.planner.Plan;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.Reserve;
import io.flexpool.series.SlotValues;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.delivery.Delivery;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.SlotReportRow;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.OptionalDouble;

/** Works out how a pool commits, from its settings and from what its past days have shown. */
@Singleton
class Policies {
  private final OptionalDouble fixedReserve;
  private final Clock clock;

  Policies(ServiceConfig config, Clock clock) {
    this.fixedReserve = config.planning().reserve();
    fixedReserve.ifPresent(share -> Checks.within("flexpool.planning.reserve", share, 0, 0.9));
    this.clock = clock;
  }

  /** As it was stored with the pool's last plan. */
  Policy stored(PoolRow pool) {
    return new Policy(
        pool.confidence,
        pool.controlPercent / 100,
        fixedReserve.orElse(pool.reserve),
        pool.record());
  }

  /** Once yesterday is counted. Nothing is stored. */
  Policy current(PoolRow pool) {
    Policy stored = stored(pool);
    PoolDay day = yesterday(pool);
    Optional<PlanRow.Summary> plan =
        day.date().equals(pool.reserveDay) ? Optional.empty() : PlanRow.inForce(day);
    if (plan.isEmpty()) {
      return stored;
    }
    SlotValues wantedKw = JsonSource.parseOwn(plan.get().payload()).values("wanted_kw");
    return new Policy(
        stored.confidence(),
        stored.controlShare(),
        fixedReserve.orElseGet(
            () -> Reserve.after(pool.reserve, Delivery.of(day).shareOf(wantedKw))),
        stored
            .record()
            .after(
                day.day(),
                OfferRow.offers(day),
                ActivationRow.of(day).stream().map(ActivationRow::booking).toList(),
                Plan.served(plan.get().committedKw(), wantedKw),
                SlotReportRow.metering(day, day.day().start())));
  }

  /** Counts yesterday for good. Call it under the pool's lock. */
  Policy advance(PoolRow pool) {
    Policy policy = current(pool);
    pool.reserve = fixedReserve.isPresent() ? pool.reserve : policy.reserve();
    pool.trackRecord = policy.record().write().toString();
    pool.reserveDay = yesterday(pool).date();
    return policy;
  }

  private PoolDay yesterday(PoolRow pool) {
    return pool.day(pool.today(clock.instant()).date().minusDays(1));
  }
}
