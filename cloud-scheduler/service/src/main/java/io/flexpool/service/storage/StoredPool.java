package io.flexpool.service.storage;

import io.flexpool.message.Topic;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.planner.load.LoadOutlook;
import io.flexpool.service.operation.rules.DayState;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.PoolSnapshot;
import io.flexpool.service.operation.rules.PoolState;
import io.flexpool.time.LocalDay;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A pool as the current transaction sees it. */
public sealed class StoredPool implements PoolSnapshot permits LockedPool {
  /**
   * @param silentAfter a gateway that has not been heard for so long counts as gone
   * @param dropoutAfter one that went offline still counts for so long
   */
  record Setup(
      Duration silentAfter,
      Duration dropoutAfter,
      String agentVersion,
      OfferCache offers,
      Clock clock) {}

  final PoolRow row;
  final Setup setup;
  final StoredLedger ledger;

  StoredPool(PoolRow row, Setup setup) {
    this.row = row;
    this.setup = setup;
    this.ledger = new StoredLedger(this);
  }

  public PoolRow row() {
    return row;
  }

  public Fleet fleet() {
    Instant now = now();
    return new Fleet(
        row.id, now, row.today(now).date(), now.minus(setup.silentAfter), setup.agentVersion, true);
  }

  /**
   * The gateways that hold a later revision than was stored for them, as after a restore, or that
   * have never been told of the stop. Each with its revision. One that is ten years ahead is not
   * believed.
   */
  public Map<String, Long> strays() {
    return Sql.map(
        "select asset, g.revision from gateway g left join outbox o on o.key = ? || asset ||"
            + " '/setpoints' where pool = ? and online and g.revision < ? and (g.revision >"
            + " coalesce(o.revision, 0) or ? and o.key is null)",
        each -> Map.entry(each.getString(1), each.getLong(2)),
        Topic.prefix(row.id),
        row.id,
        now().plus(Duration.ofDays(3650)).toEpochMilli(),
        row.stopped);
  }

  @Override
  public PoolState pool() {
    return row.state();
  }

  @Override
  public DayState day(LocalDate date) {
    PoolDay day = row.day(date);
    return new DayState(
        day,
        RequestRows.of(day),
        PlanRow.inForce(day).map(plan -> new DayState.PlanInForce(plan.plan(), plan.atRiskKwh())),
        PlanBasisRows.of(day),
        OfferRow.count(day, ledger.unavailable(), now()),
        ForecastRow.of(day).flatMap(ForecastRow::weather),
        PriceRow.pricesOf(day),
        load(day.day()),
        StationRows.digest(day),
        TariffRows.digest(day));
  }

  @Override
  public boolean hasStationLimits() {
    return StationRows.anyLimit(row.id);
  }

  private Optional<LoadOutlook> load(LocalDay day) {
    LoadId whole = LoadId.of(row.id, null);
    return LoadStates.of(whole)
        .flatMap(state -> OutlookRows.of(whole, day).outlook(state.isCurrent(now())));
  }

  @Override
  public List<LocalDate> daysInUse(LocalDate first) {
    return Sql.query(
        "select day from request where pool = ? and day >= ? union select day from plan_basis where"
            + " pool = ? and day >= ? order by 1",
        each -> each.getObject(1, LocalDate.class),
        row.id,
        first,
        row.id,
        first);
  }

  @Override
  public Ledger ledger() {
    return ledger;
  }

  @Override
  public long latestPlan() {
    return PlanRow.latestId(row.id);
  }

  Instant now() {
    return setup.clock.instant();
  }
}
