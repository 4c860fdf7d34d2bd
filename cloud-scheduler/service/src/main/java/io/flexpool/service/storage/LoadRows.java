package io.flexpool.service.storage;

import io.flexpool.planner.load.LoadReading;
import io.flexpool.series.Weather;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;

/** Stores the measured loads. Whoever changes one must hold it through {@link LoadStates#lock}. */
public final class LoadRows {
  private static final String OF_LOAD = " where pool = ? and station = ? and ";

  private LoadRows() {}

  /** Of some readings, how many came after a later one, and how often one came again. */
  public record Irregular(int late, int repeated) {}

  /** Those that are stored, in order. */
  public static List<LoadDay> between(LoadId load, LocalDay first, LocalDay last) {
    return Sql.query(
        "select day, array_send(measured_kw), array_send(outdoor_c), array_send(ghi_w_m2),"
            + " array_send(levels) from load_day"
            + OF_LOAD
            + "day between ? and ? order by day",
        row -> {
          LocalDay day = new LocalDay(row.getObject(1, LocalDate.class), first.zone());
          return new LoadDay(
              day,
              Sql.values(row, 2),
              new Weather(day.start(), Sql.values(row, 3), Sql.values(row, 4)),
              Sql.values(row, 5));
        },
        load.pool(),
        load.station(),
        first.date(),
        last.date());
  }

  /** The days from one on that have anything stored. */
  public static List<LocalDay> days(LoadId load, LocalDay first) {
    return Sql.query(
        "select day from load_day" + OF_LOAD + "day >= ?",
        row -> new LocalDay(row.getObject(1, LocalDate.class), first.zone()),
        load.pool(),
        load.station(),
        first.date());
  }

  public static LoadDay of(LoadId load, LocalDay day) {
    return between(load, day, day).stream().findFirst().orElseGet(() -> LoadDay.unknown(day));
  }

  /** The slot that began at a time, by station, for those that have one. */
  public static Map<String, Double> measuredKw(PoolDay day, Instant slot) {
    return Sql.map(
        "select station, measured_kw[?] from load_day where pool = ? and day = ?",
        row -> Map.entry(row.getString(1), row.getDouble(2)),
        Slots.index(day.day().start(), slot) + 1,
        day.pool(),
        day.date());
  }

  public static void save(LoadId load, LoadDay day) {
    Sql.update(
        """
        insert into load_day (pool, station, day, measured_kw, outdoor_c, ghi_w_m2, levels) values (?, ?, ?, ?, ?, ?, ?)
        on conflict (pool, station, day) do update
        set measured_kw = excluded.measured_kw, outdoor_c = excluded.outdoor_c, ghi_w_m2 = excluded.ghi_w_m2,
            levels = excluded.levels
        """,
        load.pool(),
        load.station(),
        day.day().date(),
        day.measuredKw(),
        day.weather().outdoorC(),
        day.weather().ghiWPerM2(),
        day.levels());
  }

  /** One that comes again takes the place of the first. */
  public static void add(LoadId load, List<LoadReading> readings) {
    Sql.batch(
        """
        insert into load_reading as r (pool, station, at, kw, late)
        select ?, ?, ?, ?, exists (select from load_reading where pool = ? and station = ? and at > ?)
        on conflict (pool, station, at) do update set kw = excluded.kw, repeats = r.repeats + 1
        """,
        readings.stream()
            .map(
                each ->
                    new Object[] {
                      load.pool(),
                      load.station(),
                      each.time(),
                      each.kw(),
                      load.pool(),
                      load.station(),
                      each.time()
                    })
            .toList());
  }

  /** In order of time. */
  public static List<LoadReading> readings(LoadId load, Instant from, Instant until) {
    return Sql.query(
        "select at, kw from load_reading" + OF_LOAD + "at >= ? and at < ? order by at",
        LoadRows::reading,
        load.pool(),
        load.station(),
        from,
        until);
  }

  /** The latest first. */
  public static List<LoadReading> latestReadings(LoadId load, int count) {
    return Sql.query(
        "select at, kw from load_reading where pool = ? and station = ? order by at desc limit ?",
        LoadRows::reading,
        load.pool(),
        load.station(),
        count);
  }

  public static Irregular irregular(LoadId load, Instant from, Instant until) {
    return Sql.query(
            "select count(*) filter (where late), sum(repeats) from load_reading"
                + OF_LOAD
                + "at >= ? and at < ?",
            row -> new Irregular(row.getInt(1), row.getInt(2)),
            load.pool(),
            load.station(),
            from,
            until)
        .get(0);
  }

  public static void deleteReadingsBefore(String pool, Instant time) {
    Sql.update("delete from load_reading where pool = ? and at < ?", pool, time);
  }

  private static LoadReading reading(ResultSet row) throws SQLException {
    return new LoadReading(row.getObject(1, OffsetDateTime.class).toInstant(), row.getDouble(2));
  }
}
