package io.flexpool.service.storage;

import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.time.LocalDay;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The prices of a day, or the attempts to fetch them. */
@Entity
@Table(name = "price")
public class PriceRow extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public String pool;
  public LocalDate day;
  public double[] perMwh = {};
  public String currency = "";
  public String source = "";
  public String licence = "";
  public @Nullable String biddingZone;
  public boolean converted;
  public int attempts;
  public @Nullable Instant retryAt;
  public @Nullable String failure;

  protected PriceRow() {}

  private PriceRow(PoolDay day) {
    this.pool = day.pool();
    this.day = day.date();
  }

  public static Optional<PriceRow> of(PoolDay day) {
    return find("pool = ?1 and day = ?2", day.pool(), day.date()).firstResultOptional();
  }

  public static PriceRow ofOrNew(LockedPool pool, LocalDate date) {
    PoolDay day = pool.row.day(date);
    PriceRow row = of(day).orElseGet(() -> new PriceRow(day));
    row.persist();
    return row;
  }

  public static Optional<DayAheadPrices> pricesOf(PoolDay day) {
    return of(day)
        .filter(row -> row.perMwh.length > 0)
        .map(
            row ->
                new DayAheadPrices(
                    row.currency,
                    new Series(day.day().start(), SlotValues.of(row.perMwh)),
                    row.licence));
  }

  /** By slot, per MWh; empty if the day's prices are in another currency. */
  public static Optional<SlotValues> inPoolsCurrency(PoolDay day) {
    return pricesOf(day)
        .filter(prices -> prices.currency().equals(PoolRow.named(day.pool()).currency))
        .map(prices -> prices.perMwh().values());
  }

  /** Those that a pool in the same time zone has fetched for the day. */
  public static Optional<DayAheadPrices> fetchedFor(
      LocalDay day, String source, String biddingZone) {
    return Sql.query(
            "select pool.id from price join pool on pool.id = price.pool where day = ? and source ="
                + " ? and price.bidding_zone = ? and zone = ? and not converted limit 1",
            row -> row.getString(1),
            day.date(),
            source,
            biddingZone,
            day.zone().getId())
        .stream()
        .findFirst()
        .flatMap(pool -> pricesOf(PoolRow.named(pool).day(day.date())));
  }

  /** The days from one on that have prices, in their order. */
  public static List<LocalDate> daysFrom(PoolDay first) {
    return Sql.query(
        "select day from price where pool = ? and day >= ? and cardinality(per_mwh) > 0 order by"
            + " day",
        row -> row.getObject(1, LocalDate.class),
        first.pool(),
        first.date());
  }

  public static void retryNow(String pool) {
    Sql.update("update price set retry_at = null where pool = ?", pool);
  }

  /** Refuses prices that lack a slot of the day. */
  public void keep(DayAheadPrices prices, LocalDay whole, String from) {
    perMwh = prices.perMwh().requireDay(whole, from).toArray();
    currency = prices.currency();
    licence = prices.licence();
    source = from;
    biddingZone = null;
    converted = false;
    failure = null;
  }
}
