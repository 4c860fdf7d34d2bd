package io.flexpool.service.cycle;

import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.Fleet;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.RequestRow;
import io.flexpool.service.storage.Sql;
import io.flexpool.time.Slots;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;

/** Keeps the pools' gauges current. */
@Singleton
class PoolGauges {

  private final Clock clock;
  private final Map<MultiGauge, ToDoubleFunction<PoolRow>> gauges = new HashMap<>();
  private final AtomicLong backlog = new AtomicLong();

  PoolGauges(Presence presence, DayPrices prices, MeterRegistry meters, Clock clock) {

    this.clock = clock;
    BiConsumer<String, ToDoubleFunction<PoolRow>> gauge =
        (name, value) ->
            gauges.put(MultiGauge.builder("flexpool.pool." + name).register(meters), value);
    gauge.accept(
        "gateways", pool -> (double) presence.fleet(pool.id).count(Fleet.Filter.ENROLLED, ""));
    gauge.accept(
        "gateways.online", pool -> (double) presence.fleet(pool.id).count(Fleet.Filter.ONLINE, ""));
    gauge.accept(
        "gateways.unreleased",
        pool -> (double) presence.fleet(pool.id).count(Fleet.Filter.UNRELEASED, ""));
    gauge.accept(
        "contracts.failing",
        pool ->
            (double)
                ContractRow.of(pool.id).stream().filter(row -> row.trouble().isPresent()).count());
    gauge.accept(
        "approvals.waiting",
        pool ->
            (double)
                ContractRow.of(pool.id).stream().mapToLong(ContractRow::awaitingApproval).sum());
    gauge.accept("stopped", pool -> pool.stopped ? 1 : 0);
    gauge.accept(
        "committed.kwh",
        pool ->
            PlanRow.inForce(today(pool)).map(plan -> plan.committedKw().absoluteKwh()).orElse(0.0));
    gauge.accept(
        "at.risk.kwh",
        pool -> PlanRow.inForce(today(pool)).map(PlanRow.Summary::atRiskKwh).orElse(0.0));
    gauge.accept(
        "plan.overdue", pool -> isOverdue(pool, pool.day(today(pool).date().plusDays(1))) ? 1 : 0);
    gauge.accept(
        "prices.late",
        pool -> prices.areLate(pool, pool.day(today(pool).date().plusDays(1))) ? 1 : 0);
    gauge.accept("requests.not.met", pool -> (double) RequestRow.countNotMet(today(pool)));
    gauge.accept("comfort.minutes", this::minutesOutsideComfortInLastHour);
    meters.gauge("flexpool.outbox.backlog", backlog);
  }

  @Scheduled(every = "10s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  @Transactional
  void measure() {
    List<PoolRow> pools = PoolRow.listAll();
    gauges.forEach(
        (gauge, value) ->
            gauge.register(
                pools.stream()
                    .<MultiGauge.Row<?>>map(
                        pool ->
                            MultiGauge.Row.of(Tags.of("pool", pool.id), value.applyAsDouble(pool)))
                    .toList(),
                true));
    backlog.set(OutboxRow.count("sent = false"));
  }

  private PoolDay today(PoolRow pool) {
    return pool.today(clock.instant());
  }

  private boolean isOverdue(PoolRow pool, PoolDay day) {
    boolean wanted = pool.objective != null || !RequestRow.live(day).isEmpty();
    return wanted && clock.instant().isAfter(day.gate()) && PlanRow.inForce(day).isEmpty();
  }

  private double minutesOutsideComfortInLastHour(PoolRow pool) {
    return Sql.query(
            "select sum(minutes_outside_comfort) from slot_report where pool = ? and start_at >= ?",
            row -> row.getDouble(1),
            pool.id,
            Slots.plus(Slots.floor(clock.instant()), -4))
        .get(0);
  }
}
