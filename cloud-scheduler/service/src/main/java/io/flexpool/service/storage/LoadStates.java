package io.flexpool.service.storage;

import io.flexpool.planner.load.FeedbackLoop;
import io.flexpool.planner.load.HoldingLine;
import io.flexpool.planner.load.LoadReading;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Stores where each load stands. A load exists from its first reading on, and a station's from its
 * making.
 */
public final class LoadStates {
  private static final String OF_LOAD = " where pool = ? and station = ?";

  private LoadStates() {}

  /**
   * Makes the load if it is not there, and holds it until the transaction ends. A station must
   * exist.
   */
  public static LoadState lock(LoadId load) {
    Sql.lock("load " + load);
    if (!load.isWhole()) {
      StationRows.named(load.pool(), load.station());
    }
    return of(load)
        .orElseGet(
            () -> {
              Sql.update(
                  "insert into load_state (pool, station) values (?, ?)",
                  load.pool(),
                  load.station());
              markOutdated(load.pool());
              return of(load).orElseThrow();
            });
  }

  public static Optional<LoadState> of(LoadId load) {
    return select(OF_LOAD, load.pool(), load.station()).stream().findFirst();
  }

  /** By station, with the whole grid under the empty id. */
  public static Map<String, LoadState> of(String pool) {
    return select(" where pool = ?", pool).stream()
        .collect(
            Collectors.toMap(
                state -> state.id().station(), state -> state, (one, other) -> one, TreeMap::new));
  }

  public static void saveLatest(LoadId load, LoadReading latest, Duration step) {
    Sql.update(
        "update load_state set latest_at = ?, latest_kw = ?, step_seconds = ?" + OF_LOAD,
        latest.time(),
        latest.kw(),
        step.toSeconds(),
        load.pool(),
        load.station());
  }

  public static void saveLoop(LoadId load, FeedbackLoop loop, FeedbackLoop sent) {
    Sql.update(
        "update load_state set loop_at = ?, loop_level = ?, loop_shown = ?, sent_at = ?, sent_level"
            + " = ?"
            + OF_LOAD,
        loop.at(),
        loop.level(),
        loop.shownLevel(),
        sent.at(),
        sent.level(),
        load.pool(),
        load.station());
  }

  /** Holds a load, and returns whether it is still there with the past that it had. */
  public static boolean lockIfUnchanged(LoadState read) {
    Sql.lock("load " + read.id());
    return of(read.id()).filter(state -> state.version() == read.version()).isPresent();
  }

  public static void saveBelieved(LoadId load, boolean believed) {
    Sql.update(
        "update load_state set believed = ?" + OF_LOAD + " and believed <> ?",
        believed,
        load.pool(),
        load.station(),
        believed);
  }

  public static void saveLine(LoadId load, Instant slot, Optional<HoldingLine> line) {
    HoldingLine kw = line.orElse(HoldingLine.at(0));
    Sql.update(
        "update load_state set line_in = ?::timestamptz, line_floor_kw = ?, line_low_kw = ?,"
            + " line_high_kw = ?"
            + OF_LOAD,
        line.isPresent() ? slot : null,
        kw.floorKw(),
        kw.lowKw(),
        kw.highKw(),
        load.pool(),
        load.station());
  }

  /**
   * A pool's loads, whose outlooks count from now on as those of this slot and of the latest plan.
   */
  public static List<LoadState> takeDue(String pool, Instant slot) {
    Sql.update("delete from load_change where pool = ?", pool);
    Sql.update(
        "insert into load_run values (?, ?, ?) on conflict (pool) do update set slot ="
            + " excluded.slot, plan = excluded.plan",
        pool,
        slot,
        PlanRow.latestId(pool));
    return List.copyOf(of(pool).values());
  }

  /** The pools with a load whose outlook is not that of this slot and of the latest plan. */
  public static List<String> dueForOutlook(Instant slot) {
    return Sql.query(
        """
        select distinct pool from load_state s left join load_run r using (pool)
        where r.slot is distinct from ? or exists (select from load_change c where c.pool = s.pool)
           or r.plan < (select max(id) from plan p where p.pool = s.pool)
        order by 1
        """,
        row -> row.getString(1),
        slot);
  }

  /** For a change to a load's past. */
  public static void markChanged(LoadId load) {
    Sql.update(
        "update load_state set version = nextval('load_version')" + OF_LOAD,
        load.pool(),
        load.station());
    markOutdated(load.pool());
  }

  /**
   * For a change to what all of a pool's forecasts depend on. It does nothing to a pool without a
   * load.
   */
  public static void markOutdated(String pool) {
    Sql.update("insert into load_change select pool from load_state where pool = ? limit 1", pool);
  }

  /** With its readings, its days and its outlook. */
  public static void delete(LoadId load) {
    Sql.lock("load " + load);
    Sql.update("delete from load_state" + OF_LOAD, load.pool(), load.station());
  }

  private static List<LoadState> select(String condition, Object... parameters) {
    return Sql.query("select * from load_state" + condition, LoadStates::read, parameters);
  }

  private static LoadState read(ResultSet row) throws SQLException {
    Instant latestAt = Sql.instant(row, row.findColumn("latest_at"));
    Instant lineIn = Sql.instant(row, row.findColumn("line_in"));
    return new LoadState(
        new LoadId(row.getString("pool"), row.getString("station")),
        row.getLong("version"),
        latestAt == null
            ? Optional.empty()
            : Optional.of(new LoadReading(latestAt, row.getDouble("latest_kw"))),
        Duration.ofSeconds(row.getLong("step_seconds")),
        row.getBoolean("believed"),
        lineIn == null
            ? Optional.empty()
            : Optional.of(
                new HoldingLine(
                    row.getDouble("line_floor_kw"),
                    row.getDouble("line_low_kw"),
                    row.getDouble("line_high_kw"))),
        lineIn == null ? Instant.EPOCH : lineIn,
        new FeedbackLoop(
            row.getObject("loop_at", OffsetDateTime.class).toInstant(),
            row.getDouble("loop_level"),
            row.getDouble("loop_shown")),
        new FeedbackLoop(
            row.getObject("sent_at", OffsetDateTime.class).toInstant(),
            row.getDouble("sent_level"),
            0));
  }
}
