package io.flexpool.service.cycle;

import io.flexpool.flexibility.Agenda;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.broker.BrokerConnection;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.RequestRow;
import io.flexpool.service.storage.Sql;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Moves each pool's days on: forecast, prices, gate, repair. It decides from the database alone, so
 * any replica can take the next step, and one that was missed is simply taken late.
 */
@Singleton
class Supervisor {
  static final String ACTOR = "scheduler";

  private static final Logger LOG = Logger.getLogger(Supervisor.class.getName());

  private final PoolLock lock;
  private final Forecasts forecasts;
  private final DayPrices prices;
  private final DayPlanner planner;
  private final Repairs repairs;
  private final LockOuts lockOuts;
  private final BrokerConnection broker;
  private final Duration catchUp;
  private final MeterRegistry meters;
  private final Clock clock;

  Supervisor(
      PoolLock lock,
      Forecasts forecasts,
      DayPrices prices,
      DayPlanner planner,
      Repairs repairs,
      LockOuts lockOuts,
      BrokerConnection broker,
      ServiceConfig config,
      MeterRegistry meters,
      Clock clock) {
    this.lock = lock;
    this.forecasts = forecasts;
    this.prices = prices;
    this.planner = planner;
    this.repairs = repairs;
    this.lockOuts = lockOuts;
    this.broker = broker;
    this.catchUp = config.planning().catchUp();
    this.meters = meters;
    this.clock = clock;
  }

  @Scheduled(
      every = "${flexpool.planning.every:2s}",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void supervise() {
    if (!broker.takesPartInIntake() || !broker.hasBeenConnectedFor(catchUp)) {
      return;
    }
    for (String id :
        QuarkusTransaction.requiringNew()
            .call(() -> Sql.query("select id from pool order by id", row -> row.getString(1)))) {
      try {
        lock.runUnlessBusy(id, this::supervise);
      } catch (RuntimeException e) {
        meters.counter("flexpool.cycle.failures").increment();
        LOG.log(Level.SEVERE, "pool " + id + ": the daily cycle failed and will be tried again", e);
      }
    }
  }

  private void supervise(PoolRow pool) {
    PoolDay today = pool.today(clock.instant());
    PoolDay tomorrow = pool.day(today.date().plusDays(1));
    lockOuts.advance(pool);
    // The topic retains one forecast, so today's is not published over tomorrow's.
    if (ForecastRow.of(tomorrow).filter(row -> row.published).isEmpty()) {
      forecasts.publishIfDue(pool, today);
    }
    forecasts.publishIfDue(pool, tomorrow);
    prices.fetchIfDue(pool, today);
    prices.fetchIfDue(pool, tomorrow);
    if (!pool.stopped) {
      advance(pool, today);
      advance(pool, tomorrow);
      PlanRow.daysAfter(tomorrow).forEach(date -> advance(pool, pool.day(date)));
    }
  }

  private void advance(PoolRow pool, PoolDay day) {
    Instant now = clock.instant();
    Optional<PlanRow.Summary> latest = PlanRow.latest(day);
    Optional<PlanRow.Summary> inForce = PlanRow.inForce(day);
    boolean hasNewOffers =
        latest
            .filter(
                plan ->
                    !now.isBefore(plan.plannedAt().plus(OfferRow.GATHER))
                        && OfferRow.countOf(day) > plan.offers())
            .isPresent();
    boolean hasPromised = inForce.filter(plan -> plan.committedKw().absoluteKwh() > 0).isPresent();
    boolean afterGate = !now.isBefore(day.gate());
    if (afterGate
        && pool.objective != null
        && RequestRow.live(day, Agenda.MAIN).isEmpty()
        && OfferRow.haveGathered(day, now)) {
      Requests.refreshStanding(pool, day);
    }
    boolean isPending = RequestRow.of(day).stream().anyMatch(row -> row.pending);
    if (afterGate && (isPending || (hasNewOffers && !hasPromised))) {
      planner.planDue(
          pool, day, !isPending ? "late_offers" : inForce.isPresent() ? "request" : "gate");
    } else {
      inForce.ifPresent(plan -> repairs.repairIfNeeded(pool, day, plan, hasNewOffers));
    }
  }
}
