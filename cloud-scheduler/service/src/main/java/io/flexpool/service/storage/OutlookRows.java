package io.flexpool.service.storage;

import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.Peaks;
import io.flexpool.planner.load.PoolPart;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.time.LocalDay;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Stores what has been worked out for the loads' days. */
public final class OutlookRows {
  private OutlookRows() {}

  /** Those that are stored, in order. */
  public static List<OutlookDay> between(LoadId load, LocalDay first, LocalDay last) {
    return select(
            " where pool = ? and station = ? and day between ? and ? order by day",
            first.zone(),
            load.pool(),
            load.station(),
            first.date(),
            last.date())
        .stream()
        .map(Map.Entry::getValue)
        .toList();
  }

  public static OutlookDay of(LoadId load, LocalDay day) {
    return between(load, day, day).stream().findFirst().orElseGet(() -> OutlookDay.unknown(day));
  }

  /** By station, with the whole grid under the empty id. */
  public static Map<String, OutlookDay> of(PoolDay day) {
    return select(" where pool = ? and day = ?", day.day().zone(), day.pool(), day.date()).stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public static void save(LoadId load, List<OutlookDay> days) {
    Sql.batch(
        """
        insert into load_outlook values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        on conflict (pool, day, station) do update
        set reports = excluded.reports, reported_kw = excluded.reported_kw, effect_kw = excluded.effect_kw,
            homes_kw = excluded.homes_kw, booked_kw = excluded.booked_kw, forecast_kw = excluded.forecast_kw,
            error_kw = excluded.error_kw, day_peak_kw = excluded.day_peak_kw, month_peak_kw = excluded.month_peak_kw,
            likely_peak_kw = excluded.likely_peak_kw, version = excluded.version
        """,
        days.stream()
            .map(
                each ->
                    new Object[] {
                      load.pool(),
                      load.station(),
                      each.day().date(),
                      each.part().reports(),
                      each.part().reportedKw(),
                      each.part().effectKw(),
                      each.homesKw(),
                      each.bookedKw(),
                      each.forecast().map(GridForecast::kw).orElse(SlotValues.of()),
                      each.forecast().map(GridForecast::errorKw).orElse(SlotValues.of()),
                      each.peaks().dayKw(),
                      each.peaks().monthKw(),
                      each.peaks().likelyKw(),
                      each.version()
                    })
            .toList());
  }

  private static List<Map.Entry<String, OutlookDay>> select(
      String condition, ZoneId zone, Object... parameters) {
    return Sql.query(
        "select station, day, array_send(reports), array_send(reported_kw), array_send(effect_kw),"
            + " array_send(homes_kw), array_send(booked_kw), array_send(forecast_kw),"
            + " array_send(error_kw), day_peak_kw, month_peak_kw, likely_peak_kw, version from"
            + " load_outlook"
            + condition,
        row ->
            Map.entry(
                row.getString(1),
                new OutlookDay(
                    new LocalDay(row.getObject(2, LocalDate.class), zone),
                    new PoolPart(Sql.values(row, 3), Sql.values(row, 4), Sql.values(row, 5)),
                    Sql.values(row, 6),
                    Sql.values(row, 7),
                    Optional.of(new GridForecast(Sql.values(row, 8), Sql.values(row, 9)))
                        .filter(forecast -> forecast.kw().size() > 0),
                    new Peaks(row.getDouble(10), row.getDouble(11), row.getDouble(12)),
                    row.getLong(13))),
        parameters);
  }
}
