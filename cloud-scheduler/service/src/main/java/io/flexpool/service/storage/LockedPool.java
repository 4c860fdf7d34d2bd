package io.flexpool.service.storage;

import io.flexpool.message.Topic;
import io.flexpool.service.operation.rules.DayChange;
import io.flexpool.service.operation.rules.LogEntry;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.PoolWriter;
import java.util.HashSet;
import java.util.Set;

/** A pool that the current transaction has to itself. */
public final class LockedPool extends StoredPool implements PoolWriter {
  LockedPool(PoolRow row, Setup setup) {
    super(row, setup);
  }

  @Override
  public void save(DayChange change) {
    PoolDay day = change.day();
    RequestRows.save(day, change.requests());
    ledger.withdraw(day.day(), change.withdrawn(), change.from());
    ledger.book(day.day(), change.revision());
    change.entry().ifPresent(entry -> PlanRow.add(day, entry, now()));
    change.basis().ifPresent(basis -> PlanBasisRows.save(day, basis));
    change.experience().ifPresent(row::keep);
    change.log().forEach(this::log);
  }

  @Override
  public void setStopped(boolean stopped, LogEntry note) {
    row.stopped = stopped;
    log(note);
  }

  /** Also assets that have only ever sent offers, and so have no gateway row. */
  @Override
  public void tellAll() {
    Set<String> assets = new HashSet<>(GatewayRow.assets(row.id));
    assets.addAll(
        Sql.query(
            "select split_part(topic, '/', 4) from outbox where starts_with(topic, ?) and topic"
                + " like '%/setpoints'",
            each -> each.getString(1), Topic.prefix(row.id)));
    tell(assets);
    row.gatewaysStopped = row.stopped;
  }

  /** Sends some gateways all that they are still to do, and returns the revision. */
  public long tell(Set<String> assets) {
    return SetpointsQueue.queue(row, assets, now());
  }

  public void log(LogEntry note) {
    AuditRow.add(now(), note.actor(), row.id, note.action(), note.detail());
  }
}
