package io.flexpool.service.storage;

import io.flexpool.json.JsonSource;
import io.flexpool.message.Messages;
import io.flexpool.series.Weather;
import io.flexpool.service.operation.rules.PoolDay;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The weather for a day, or the attempts to fetch it. */
@Entity
@Table(name = "forecast")
public class ForecastRow extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public String pool;
  public LocalDate day;
  public @Nullable String payload;
  public boolean published;
  public boolean wantedEarly;
  public boolean fetched;
  public int attempts;
  public @Nullable Instant retryAt;
  public @Nullable String failure;

  protected ForecastRow() {}

  private ForecastRow(PoolDay day) {
    this.pool = day.pool();
    this.day = day.date();
  }

  public static Optional<ForecastRow> of(PoolDay day) {
    return find("pool = ?1 and day = ?2", day.pool(), day.date()).firstResultOptional();
  }

  public static ForecastRow ofOrNew(LockedPool pool, LocalDate date) {
    PoolDay day = pool.row.day(date);
    ForecastRow row = of(day).orElseGet(() -> new ForecastRow(day));
    row.persist();
    return row;
  }

  /** The weather that was forecast for the days from one on, in their order. */
  public static Map<LocalDate, Weather> from(PoolDay first) {
    return Sql.map(
        "select day, payload from forecast where pool = ? and day >= ? and payload is not null"
            + " order by day",
        row ->
            Map.entry(
                row.getObject(1, LocalDate.class),
                Messages.readWeather(JsonSource.parseOwn(row.getString(2)))),
        first.pool(),
        first.date());
  }

  /** The days from one on whose weather was uploaded, or else was fetched, in their order. */
  public static List<LocalDate> daysFrom(PoolDay first, boolean fetched) {
    return Sql.query(
        "select day from forecast where pool = ? and day >= ? and payload is not null and fetched ="
            + " ? order by day",
        row -> row.getObject(1, LocalDate.class),
        first.pool(),
        first.date(),
        fetched);
  }

  public static boolean anyOf(String pool) {
    return count("pool = ?1 and payload is not null", pool) > 0;
  }

  public Optional<Weather> weather() {
    return Optional.ofNullable(payload)
        .map(text -> Messages.readWeather(JsonSource.parseOwn(text)));
  }

  /** Weather that somebody has uploaded. */
  public void keep(Weather weather) {
    fetched = false;
    payload = Messages.writeWeather(weather).toString();
    published = false;
    failure = null;
    LoadStates.markOutdated(pool);
  }

  public void keepFetched(Weather weather) {
    keep(weather);
    fetched = true;
  }
}
