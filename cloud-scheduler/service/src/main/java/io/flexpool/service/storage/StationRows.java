package io.flexpool.service.storage;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.service.operation.rules.DayState;
import io.flexpool.service.operation.rules.PoolDay;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stores a pool's stations, and which homes are behind them. */
public final class StationRows {
  public static final int MAX_STATIONS = 1000;

  private StationRows() {}

  /** {@code limitKw} is NaN for one without a limit. */
  public record Station(String id, String name, double limitKw) {
    public boolean hasLimit() {
      return !Double.isNaN(limitKw);
    }
  }

  /** In order of id. */
  public static List<Station> of(String pool) {
    return select("order by length(id), id", pool);
  }

  public static Optional<Station> find(String pool, String id) {
    return select("and id = ?", pool, Checks.id("station", id)).stream().findFirst();
  }

  public static Station named(String pool, String id) {
    return find(pool, id)
        .orElseThrow(
            () ->
                new BadInputException(
                    Fault.INVALID_VALUE, "the pool " + pool + " has no station " + Text.quote(id)));
  }

  public static boolean anyLimit(String pool) {
    return Sql.exists("select from station where pool = ? and limit_kw is not null", pool);
  }

  public static void save(LockedPool held, Station station) {
    String pool = held.row.id;
    Sql.update(
        "insert into station values (?, ?, ?, nullif(?, 'NaN')) on conflict (pool, id) do update"
            + " set name = excluded.name, limit_kw = excluded.limit_kw",
        pool,
        station.id,
        station.name,
        station.limitKw);
    Checks.require(
        Sql.number("select count(*) from station where pool = ?", pool) <= MAX_STATIONS,
        "a pool has at most " + MAX_STATIONS + " stations");
    var unused = LoadStates.lock(new LoadId(pool, station.id));
  }

  /** With its load and its meters. Its homes stay in the pool. */
  public static void delete(LockedPool held, String id) {
    LoadStates.delete(new LoadId(held.row.id, id));
    Sql.update("delete from station where pool = ? and id = ?", held.row.id, id);
  }

  /** Puts a home behind a station or, for null, behind none. */
  public static void assign(String pool, String asset, @Nullable String station) {
    if (station != null) {
      named(pool, station);
    }
    if (0
        < Sql.update(
            "update gateway set station = ?::text where pool = ? and asset = ? and station is"
                + " distinct from ?::text",
            station,
            pool,
            asset,
            station)) {
      LoadStates.markOutdated(pool);
    }
  }

  /** By station, the homes that are behind it. A home that was revoked is no longer the pool's. */
  public static Map<String, Set<String>> members(String pool) {
    return Sql.map(
        "select station, array_agg(asset) from gateway where pool = ? and station is not null and"
            + " not revoked group by 1",
        row -> Map.entry(row.getString(1), Set.of((String[]) row.getArray(2).getArray())),
        pool);
  }

  /** Those of a load that may be steered. */
  public static List<String> steerable(LoadId load) {
    return Sql.query(
        "select asset from gateway where pool = ? and not revoked and lock_out_at is null"
            + (load.isWhole() ? " and ? = ''" : " and station = ?"),
        row -> row.getString(1),
        load.pool(),
        load.station());
  }

  /**
   * Those that a day's requests to a station are measured on, wherever they have been moved since.
   */
  public static Set<String> membersOn(PoolDay day, String station) {
    return Set.copyOf(
        Sql.query(
            "select asset from station_day where pool = ? and day = ? and station = ?",
            row -> row.getString(1),
            day.pool(),
            day.date(),
            station));
  }

  static void noteMembers(PoolDay day, Set<String> stations) {
    Sql.update(
        "insert into station_day select pool, ?, station, asset from gateway where pool = ? and"
            + " station = any (?) on conflict do nothing",
        day.date(),
        day.pool(),
        stations.toArray(String[]::new));
  }

  /** All that a day's plan takes from the stations, but for their forecasts' drift. */
  static DayState.Stations digest(PoolDay day) {
    return Sql.query(
            """
            select coalesce(md5(string_agg(concat_ws(' ', s.id, limit_kw, o.version, homes), ',' order by s.id)), ''),
                   bool_or(limit_kw is not null), array(select id from station where pool = ?)
            from station s
            left join load_outlook o on o.pool = s.pool and o.station = s.id and o.day = ? and cardinality(forecast_kw) > 0
            cross join lateral (select sum(hashtext(asset)) as homes from gateway g where g.pool = s.pool and g.station = s.id) h
            where s.pool = ?
            """,
            row ->
                new DayState.Stations(
                    Set.of((String[]) row.getArray(3).getArray()),
                    row.getString(1),
                    row.getBoolean(2)),
            day.pool(),
            day.date(),
            day.pool())
        .get(0);
  }

  private static List<Station> select(String rest, Object... parameters) {
    return Sql.query(
        "select id, name, coalesce(limit_kw, 'NaN') from station where pool = ? " + rest,
        row -> new Station(row.getString(1), row.getString(2), row.getDouble(3)),
        parameters);
  }
}
