package io.flexpool.service.storage;

import io.flexpool.service.operation.rules.DayChange;
import io.flexpool.service.operation.rules.DayRequest;
import io.flexpool.service.operation.rules.LogEntry;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.PoolWriter;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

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
    Set<String> named =
        change.requests().stream()
            .filter(DayRequest::isLive)
            .map(request -> request.item().station())
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    if (!named.isEmpty()) {
      StationRows.noteMembers(day, named);
    }
    change.basis().ifPresent(basis -> PlanBasisRows.save(day, basis));
    change.experience().ifPresent(row::keep);
    change.log().forEach(this::log);
  }

  @Override
  public void setStopped(boolean stopped, LogEntry note) {
    row.stopped = stopped;
    log(note);
  }

  @Override
  public void tellAll() {
    tell(Roster.assets(row.id));
    row.gatewaysStopped = row.stopped;
  }

  /**
   * Notes an emergency stop that went to the gateways with this revision, so that all setpoints
   * from now on outrank it. Returns false if it has been noted before.
   */
  public boolean noteStopOrder(long revision) {
    if (revision <= row.stopOrder) {
      return false;
    }
    row.stopOrder = revision;
    if (!row.stopped) {
      row.stopRevision = Math.max(revision, OutboxRow.nextRevision(now()));
    }
    return true;
  }

  /** Sends those gateways their setpoints that hold some which the database does not know. */
  public void tellStrays() {
    Map<String, Long> held = strays();
    if (!held.isEmpty()) {
      SetpointsQueue.queue(row, held.keySet(), Collections.max(held.values()) + 1, now());
    }
  }

  /** Sends some gateways all that they are still to do, and returns the revision. */
  public long tell(Set<String> assets) {
    return SetpointsQueue.queue(row, assets, 0, now());
  }

  public void log(LogEntry note) {
    AuditRow.add(now(), note.actor(), row.id, note.action(), note.detail());
  }
}
