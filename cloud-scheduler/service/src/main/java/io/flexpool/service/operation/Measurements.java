package io.flexpool.service.operation;

import io.flexpool.service.ServiceConfig;
import io.flexpool.service.feeds.DayPrices;
import io.flexpool.service.gateways.GatewayAvailability;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.Fleet;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.service.storage.LoadState;
import io.flexpool.service.storage.LoadStates;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.OutlookDay;
import io.flexpool.service.storage.OutlookRows;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.RequestRows;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.service.storage.StationRows;
import io.flexpool.time.Slots;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Measures the pools and the service, and keeps their gauges current. */
@Singleton
public class Measurements {
  /** In place of a pool's id, for what concerns the service as a whole. */
  public static final String SERVICE = "";

  private final Map<Measure, MultiGauge> gauges = new EnumMap<>(Measure.class);
  private final GatewayAvailability availability;
  private final DayPrices prices;
  private final Optional<Path> dataDir;
  private final Clock clock;

  Measurements(
      GatewayAvailability availability,
      DayPrices prices,
      ServiceConfig config,
      MeterRegistry meters,
      Clock clock) {
    this.availability = availability;
    this.prices = prices;
    this.dataDir = config.dataDir();
    this.clock = clock;
    for (Measure measure : Measure.values()) {
      gauges.put(measure, MultiGauge.builder(measure.metric()).register(meters));
    }
  }

  /** By pool, and for {@link #SERVICE}. What does not apply is left out. */
  @Transactional
  public Map<String, Map<Measure, Double>> take() {
    Map<String, Map<Measure, Double>> all = new TreeMap<>(Map.of(SERVICE, ofService()));
    PoolRow.inOrder().list().forEach(pool -> all.put(pool.id, of(pool)));
    gauges.forEach(
        (measure, gauge) ->
            gauge.register(
                all.entrySet().stream()
                    .filter(each -> each.getValue().containsKey(measure))
                    .<MultiGauge.Row<?>>map(
                        each ->
                            MultiGauge.Row.of(
                                each.getKey().equals(SERVICE)
                                    ? Tags.empty()
                                    : Tags.of("pool", each.getKey()),
                                each.getValue().getOrDefault(measure, Double.NaN)))
                    .toList(),
                true));
    return all;
  }

  private Map<Measure, Double> ofService() {
    Map<Measure, Double> values = new EnumMap<>(Measure.class);
    values.put(Measure.OUTBOX_BACKLOG, (double) OutboxRow.countUnsent());
    values.put(Measure.OUTBOX_REFUSED, (double) OutboxRow.refusedTopics().size());
    values.put(
        Measure.BACKUP_AGE_HOURS,
        AuditRow.lastScheduledBackup()
            .map(at -> Duration.between(at, clock.instant()).toMinutes() / 60.0)
            .orElse(Double.NaN));
    values.put(
        Measure.DISK_FREE_MEGABYTES,
        dataDir.map(folder -> folder.toFile().getUsableSpace() / 1e6).orElse(Double.NaN));
    return values;
  }

  private Map<Measure, Double> of(PoolRow pool) {
    Instant now = clock.instant();
    Fleet fleet = availability.fleet(pool.id);
    PoolDay today = pool.today(now);
    PoolDay tomorrow = pool.day(today.date().plusDays(1));
    List<ContractRow> contracts = ContractRow.of(pool.id);
    Optional<PlanRow> plan = PlanRow.inForce(today);

    Map<Measure, Double> values = new EnumMap<>(Measure.class);
    values.put(Measure.POOL_GATEWAYS, (double) fleet.count(Fleet.Filter.ENROLLED));
    values.put(Measure.POOL_GATEWAYS_ONLINE, (double) fleet.count(Fleet.Filter.ONLINE));
    values.put(Measure.POOL_GATEWAYS_UNRELEASED, (double) fleet.count(Fleet.Filter.UNRELEASED));
    values.put(
        Measure.POOL_GATEWAYS_UNSTOPPED,
        pool.stopped ? (double) fleet.count(Fleet.Filter.UNSTOPPED) : 0);
    values.put(
        Measure.POOL_CONTRACTS_FAILING,
        (double) contracts.stream().filter(row -> row.trouble().isPresent()).count());
    values.put(
        Measure.POOL_APPROVALS_WAITING,
        (double) contracts.stream().mapToLong(ContractRow::awaitingApproval).sum());
    values.put(
        Measure.POOL_CONVERSATIONS_STUCK,
        (double)
            contracts.stream()
                .filter(row -> row.enabled)
                .mapToLong(row -> GridMessageRow.countGivenUp(row.id))
                .sum());
    values.put(Measure.POOL_STOPPED, pool.stopped ? 1.0 : 0);
    values.put(
        Measure.POOL_COMMITTED_KWH, plan.map(row -> row.committedKw().absoluteKwh()).orElse(0.0));
    values.put(Measure.POOL_AT_RISK_KWH, plan.map(PlanRow::atRiskKwh).orElse(0.0));
    values.put(Measure.POOL_PLAN_OVERDUE, isOverdue(pool, tomorrow) ? 1.0 : 0);
    measureLoads(pool, now, values);
    values.put(Measure.POOL_PRICES_LATE, prices.areLate(pool, tomorrow) ? 1.0 : 0);
    values.put(Measure.POOL_REQUESTS_NOT_MET, (double) RequestRows.countNotMet(today));
    values.put(
        Measure.POOL_COMFORT_MINUTES,
        SlotReportRow.minutesOutsideComfortSince(
            pool.id, Slots.plus(Slots.floor(now), -Slots.PER_HOUR)));
    return values;
  }

  private static void measureLoads(PoolRow pool, Instant now, Map<Measure, Double> values) {
    Map<String, LoadState> states = LoadStates.of(pool.id);
    if (states.isEmpty()) {
      Stream.of(
              Measure.POOL_LOADS_STALE,
              Measure.POOL_STATIONS_OVER_LIMIT,
              Measure.POOL_STATIONS_AT_RISK)
          .forEach(measure -> values.put(measure, 0.0));
      return;
    }
    PoolDay today = pool.today(now);
    Instant last = Slots.plus(Slots.floor(now), -1);
    Map<String, Double> lastKw = LoadRows.measuredKw(pool.today(last), last);
    Map<String, OutlookDay> outlooks = OutlookRows.of(today);
    List<StationRows.Station> limited =
        StationRows.of(pool.id).stream().filter(StationRows.Station::hasLimit).toList();
    Set<String> needingReadings =
        limited.stream().map(StationRows.Station::id).collect(Collectors.toSet());
    values.put(
        Measure.POOL_LOADS_STALE,
        (double)
            states.values().stream()
                .filter(
                    state ->
                        state.isStale(now)
                            || (state.latest().isEmpty()
                                && needingReadings.contains(state.id().station())))
                .count());
    values.put(
        Measure.POOL_STATIONS_OVER_LIMIT,
        (double)
            limited.stream()
                .filter(
                    station -> lastKw.getOrDefault(station.id(), Double.NaN) > station.limitKw())
                .count());
    values.put(
        Measure.POOL_STATIONS_AT_RISK,
        (double)
            limited.stream()
                .filter(
                    station ->
                        Optional.ofNullable(outlooks.get(station.id()))
                            .filter(
                                outlook ->
                                    outlook.plannedPeakKw(Slots.index(today.day().start(), now))
                                        > station.limitKw())
                            .isPresent())
                .count());
  }

  private boolean isOverdue(PoolRow pool, PoolDay day) {
    boolean wanted =
        pool.objective != null || StationRows.anyLimit(pool.id) || !RequestRows.live(day).isEmpty();
    return wanted && clock.instant().isAfter(day.gate()) && PlanRow.inForce(day).isEmpty();
  }
}
