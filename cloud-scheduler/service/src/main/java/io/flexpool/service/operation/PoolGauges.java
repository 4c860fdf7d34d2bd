package io.flexpool.service.operation;

import io.flexpool.service.feeds.DayPrices;
import io.flexpool.service.gateways.GatewayAvailability;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.Fleet;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.RequestRows;
import io.flexpool.service.storage.SlotReportRow;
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

  PoolGauges(
      GatewayAvailability availability, DayPrices prices, MeterRegistry meters, Clock clock) {

    this.clock = clock;
    BiConsumer<String, ToDoubleFunction<PoolRow>> gauge =
        (name, value) ->
            gauges.put(MultiGauge.builder("flexpool.pool." + name).register(meters), value);
    gauge.accept(
        "gateways", pool -> (double) availability.fleet(pool.id).count(Fleet.Filter.ENROLLED, ""));
    gauge.accept(
        "gateways.online",
        pool -> (double) availability.fleet(pool.id).count(Fleet.Filter.ONLINE, ""));
    gauge.accept(
        "gateways.unreleased",
        pool -> (double) availability.fleet(pool.id).count(Fleet.Filter.UNRELEASED, ""));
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
        "at.risk.kwh", pool -> PlanRow.inForce(today(pool)).map(PlanRow::atRiskKwh).orElse(0.0));
    gauge.accept(
        "plan.overdue", pool -> isOverdue(pool, pool.day(today(pool).date().plusDays(1))) ? 1 : 0);
    gauge.accept(
        "prices.late",
        pool -> prices.areLate(pool, pool.day(today(pool).date().plusDays(1))) ? 1 : 0);
    gauge.accept("requests.not.met", pool -> (double) RequestRows.countNotMet(today(pool)));
    gauge.accept(
        "comfort.minutes",
        pool ->
            SlotReportRow.minutesOutsideComfortSince(
                pool.id, Slots.plus(Slots.floor(clock.instant()), -Slots.PER_HOUR)));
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
    backlog.set(OutboxRow.countUnsent());
  }

  private PoolDay today(PoolRow pool) {
    return pool.today(clock.instant());
  }

  private boolean isOverdue(PoolRow pool, PoolDay day) {
    boolean wanted = pool.objective != null || !RequestRows.live(day).isEmpty();
    return wanted && clock.instant().isAfter(day.gate()) && PlanRow.inForce(day).isEmpty();
  }
}
