package io.flexpool.service.storage;

import java.util.List;

/** Deletes old rows, a bounded number at a time. */
public final class Retention {
  private static final int BATCH = 50_000;

  private Retention() {}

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
    for (String table : List.of("offer", "activation", "plan", "request", "forecast", "price")) {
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
    return deleted > 0;
  }
}
