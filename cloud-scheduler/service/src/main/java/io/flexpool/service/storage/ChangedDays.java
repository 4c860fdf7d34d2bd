package io.flexpool.service.storage;

import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Set;

/** The days whose stored balance may no longer be right, and the months that are closed. */
public final class ChangedDays {
  /** A transaction that began before a day's end is over by this long after it. */
  private static final Duration MARGIN = Duration.ofMinutes(10);

  private static final String CLOSED =
      "exists (select from closed_month m where m.pool = c.pool and m.month = c.day - (extract(day"
          + " from c.day)::int - 1))";
  private static final String FIXED =
      "exists (select from day_balance b where b.pool = c.pool and b.day = c.day and fixed)";

  private ChangedDays() {}

  /**
   * Call it in the transaction of the change. The marks of a day that is over may be taken at any
   * moment, so each change leaves its own.
   */
  public static void mark(String pool, LocalDay day, Instant now) {
    Sql.update(
        "insert into changed_day select ?, ? where ? or not exists (select from changed_day where"
            + " pool = ? and day = ?)",
        pool,
        day.date(),
        now.plus(MARGIN).isAfter(day.end()),
        pool,
        day.date());
  }

  public static void markAll(String pool) {
    Sql.update("insert into changed_day select pool, day from day_balance where pool = ?", pool);
  }

  static void markFrom(String pool, LocalDate first) {
    Sql.update(
        "insert into changed_day select pool, day from day_balance where pool = ? and day >= ?",
        pool,
        first);
  }

  /** Those that may still be worked out anew. */
  public static List<LocalDate> open(String pool, LocalDate from, LocalDate to) {
    return select("not " + CLOSED + " and not " + FIXED, pool, from, to);
  }

  /** Those of closed months. */
  public static List<LocalDate> ignored(String pool, LocalDate from, LocalDate to) {
    return select(CLOSED, pool, from, to);
  }

  /** Call it before the day is read, so that a change in between leaves a mark. */
  public static void take(PoolDay day) {
    Sql.update("delete from changed_day where pool = ? and day = ?", day.pool(), day.date());
  }

  public static Set<YearMonth> closedMonths(String pool) {
    return Set.copyOf(
        Sql.query(
            "select month from closed_month where pool = ?",
            row -> YearMonth.from(row.getObject(1, LocalDate.class)),
            pool));
  }

  public static void setClosed(String pool, YearMonth month, boolean closed) {
    Sql.update(
        closed
            ? "insert into closed_month select id, ?, make_up_losses from pool where id = ? on"
                + " conflict do nothing"
            : "delete from closed_month where month = ? and pool = ?",
        month.atDay(1),
        pool);
  }

  /**
   * Whether the households' losses of a month are made up. A closed month keeps the choice that it
   * was closed with.
   */
  public static boolean makesUpLosses(String pool, YearMonth month) {
    return Sql.exists(
        "select from pool left join closed_month m on m.pool = id and month = ? where id = ? and"
            + " coalesce(m.make_up_losses, pool.make_up_losses)",
        month.atDay(1),
        pool);
  }

  private static List<LocalDate> select(
      String condition, String pool, LocalDate from, LocalDate to) {
    return Sql.query(
        "select day from (select distinct pool, day from changed_day where pool = ? and day between"
            + " ? and ?) c where "
            + condition
            + " order by day",
        row -> row.getObject(1, LocalDate.class),
        pool,
        from,
        to);
  }
}
