package io.flexpool.service.storage;

import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Deletes old rows, a bounded number at a time. */
public final class Retention {
  private static final int BATCH = 50_000;

  private Retention() {}

  /** The end of the latest slot that a gateway of any pool has reported. */
  public static Optional<Instant> latestReport() {
    return Sql.query(
            "select max((select max(start_at) from slot_report r where r.pool = pool.id)) from"
                + " pool",
            row -> Optional.ofNullable(Sql.instant(row, 1)))
        .get(0)
        .map(start -> Slots.plus(start, 1));
  }

  /** Returns whether anything was deleted, and so whether more may be left. */
  public static boolean deleteSome(PoolDay firstKept) {
    BalanceRows.fixBefore(firstKept);
    int deleted =
        Sql.update(
            "delete from slot_report where id in (select id from slot_report where pool = ? and"
                + " start_at < ? limit ?)",
            firstKept.pool(),
            firstKept.day().start(),
            BATCH);
    for (String table :
        List.of("offer", "activation", "plan", "plan_basis", "request", "forecast", "price")) {
      deleted +=
          Sql.update(
              "delete from "
                  + table
                  + " where id in (select id from "
                  + table
                  + " where pool = ? and day < ? limit ?)",
              firstKept.pool(),
              firstKept.date(),
              BATCH);
    }
    for (String table : List.of("load_day", "load_outlook", "station_day")) {
      deleted +=
          Sql.update(
              "delete from " + table + " where pool = ? and day < ?",
              firstKept.pool(),
              firstKept.date());
    }
    // Orders stay, since their months' payments are summed from them.
    deleted +=
        Sql.update(
            "delete from conversation where contract in (select id from contract where pool = ?)"
                + " and order_reference is null and coalesce(end_at, began_at) < ? and state not in"
                + " ('ACTIVE', 'NEEDS_APPROVAL')",
            firstKept.pool(),
            firstKept.day().start());
    deleted +=
        Sql.update(
            "delete from grid_message where id in (select m.id from grid_message m join contract c"
                + " on c.id = m.contract where pool = ? and at < ? and not waiting limit ?)",
            firstKept.pool(),
            firstKept.day().start(),
            BATCH);
    return deleted > 0;
  }
}
