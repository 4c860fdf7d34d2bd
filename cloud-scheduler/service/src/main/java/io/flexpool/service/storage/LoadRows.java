package io.flexpool.service.storage;

import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Stores a pool's measured load. Whoever changes it must {@link #lock} it first. */
public final class LoadRows {
  private LoadRows() {}

  /** Of some readings, how many came after a later one, and how often one came again. */
  public record Irregular(int late, int repeated) {}

  public static void lock(String pool) {
    Sql.lock("load " + pool);
  }

  /** Those that are stored, in order. */
  public static List<LoadDay> between(String pool, LocalDay first, LocalDay last) {
    return Sql.query(
        "select day, array_send(measured_kw), array_send(outdoor_c), array_send(ghi_w_m2),"
            + " array_send(steering_kw), array_send(forecast_kw), array_send(error_kw) from"
            + " load_day where pool = ? and day between ? and ? order by day",
        row -> {
          LocalDay day = new LocalDay(row.getObject(1, LocalDate.class), first.zone());
          return new LoadDay(
              day,
              Sql.values(row, 2),
              new Weather(day.start(), Sql.values(row, 3), Sql.values(row, 4)),
              Sql.values(row, 5),
              Sql.values(row, 6),
              Sql.values(row, 7));
        },
        pool,
        first.date(),
        last.date());
  }

  public static LoadDay of(String pool, LocalDay day) {
    return between(pool, day, day).stream().findFirst().orElseGet(() -> LoadDay.unknown(day));
  }

  public static void save(String pool, LoadDay load) {
    Sql.update(
        """
        insert into load_day values (?, ?, ?, ?, ?, ?, ?, ?) on conflict (pool, day) do update
        set measured_kw = excluded.measured_kw, outdoor_c = excluded.outdoor_c, ghi_w_m2 = excluded.ghi_w_m2,
            steering_kw = excluded.steering_kw, forecast_kw = excluded.forecast_kw, error_kw = excluded.error_kw
        """,
        pool,
        load.day().date(),
        load.measuredKw(),
        load.weather().outdoorC(),
        load.weather().ghiWPerM2(),
        load.steeringKw(),
        load.forecastKw(),
        load.errorKw());
  }

  /** One that comes again takes the place of the first. */
  public static void add(String pool, List<LoadReading> readings) {
    Sql.batch(
        """
        insert into load_reading as r (pool, at, kw, late) select ?, ?, ?, exists (select from load_reading where pool = ? and at > ?)
        on conflict (pool, at) do update set kw = excluded.kw, repeats = r.repeats + 1
        """,
        readings.stream()
            .map(each -> new Object[] {pool, each.time(), each.kw(), pool, each.time()})
            .toList());
  }

  /** In order of time. */
  public static List<LoadReading> readings(String pool, Instant from, Instant until) {
    return Sql.query(
        "select at, kw from load_reading where pool = ? and at >= ? and at < ? order by at",
        LoadRows::reading,
        pool,
        from,
        until);
  }

  public static Optional<LoadReading> latestReading(String pool) {
    return Sql.query(
            "select at, kw from load_reading where pool = ? order by at desc limit 1",
            LoadRows::reading,
            pool)
        .stream()
        .findFirst();
  }

  public static Irregular irregular(String pool, Instant from, Instant until) {
    return Sql.query(
            "select count(*) filter (where late), sum(repeats) from load_reading where pool = ? and"
                + " at >= ? and at < ?",
            row -> new Irregular(row.getInt(1), row.getInt(2)),
            pool,
            from,
            until)
        .get(0);
  }

  public static void deleteReadingsBefore(String pool, Instant time) {
    Sql.update("delete from load_reading where pool = ? and at < ?", pool, time);
  }

  /** The pools with a load that has not been forecast in this slot, or has changed since. */
  public static List<String> dueForForecast(Instant slot) {
    return Sql.query(
        "select pool from load_state where forecast_in is distinct from ? order by 1",
        row -> row.getString(1),
        slot);
  }

  public static void markChanged(String pool) {
    Sql.update(
        "insert into load_state values (?, null) on conflict (pool) do update set forecast_in ="
            + " null",
        pool);
  }

  /** For a change to what its forecast depends on. It does nothing to a pool without a load. */
  public static void markOutdated(String pool) {
    Sql.update("update load_state set forecast_in = null where pool = ?", pool);
  }

  /** Returns whether the pool has a load. */
  public static boolean markForecast(String pool, Instant slot) {
    return Sql.update("update load_state set forecast_in = ? where pool = ?", slot, pool) > 0;
  }

  public static void deleteAll(String pool) {
    Stream.of("load_state", "load_reading", "load_day")
        .forEach(table -> Sql.update("delete from " + table + " where pool = ?", pool));
  }

  private static LoadReading reading(ResultSet row) throws SQLException {
    return new LoadReading(row.getObject(1, OffsetDateTime.class).toInstant(), row.getDouble(2));
  }
}
