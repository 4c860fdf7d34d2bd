package io.flexpool.service.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.json.JsonSource;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.DayState;
import io.flexpool.service.operation.rules.PoolDay;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** An asset's latest offer for a day. */
@Entity
@Table(name = "offer")
public class OfferRow extends PanacheEntityBase {

  /** The offers of a pool's day, without those of gateways that were revoked before it began. */
  private static final String OF_DAY =
      " where pool = ? and day = ? and asset not in (select asset from gateway where pool = ? and"
          + " revoked and revoked_at <= ?) ";

  @Id public long id;
  public String pool;
  public LocalDate day;
  public String asset;
  public Instant issuedAt;
  public String payload;
  public double[] baselineKw;

  /** An offer, and the JSON that it came as. */
  public record Received(String pool, Offer offer, String payload, long checksum) {
    public static Received of(String pool, Offer offer, byte[] payload) {
      CRC32C sum = new CRC32C();
      sum.update(payload);
      return new Received(
          pool,
          offer,
          new String(payload, UTF_8),
          offer.issuedAt().getEpochSecond() << 32 | sum.getValue());
    }
  }

  public static void saveUnlessOlder(List<Received> offers, Instant now) {
    Sql.batch(
        """
        insert into offer (pool, day, asset, issued_at, payload, checksum, baseline_kw) values (?, ?, ?, ?, ?, ?, ?)
        on conflict (pool, day, asset) do update
        set issued_at = excluded.issued_at, payload = excluded.payload, checksum = excluded.checksum,
            baseline_kw = case when ? then excluded.baseline_kw else offer.baseline_kw end
        where offer.issued_at <= excluded.issued_at
        """,
        offers.stream()
            .map(
                each ->
                    new Object[] {
                      each.pool,
                      each.offer.day().date(),
                      each.offer.asset(),
                      each.offer.issuedAt(),
                      each.payload,
                      each.checksum,
                      each.offer.flexibility().baselineKw(),
                      now.isBefore(each.offer.day().start())
                    })
            .toList());
  }

  /** In order of asset. */
  static Map<String, Long> checksums(PoolDay day) {
    return Sql.map(
        "select asset, checksum from offer" + OF_DAY + "order by asset",
        row -> Map.entry(row.getString(1), row.getLong(2)),
        ofDay(day));
  }

  static List<Received> read(PoolDay day, List<String> assets) {
    return Sql.query(
            "select payload, checksum from offer where pool = ? and day = ? and asset = any (?)",
            row -> Map.entry(row.getString(1), row.getLong(2)),
            day.pool(),
            day.date(),
            assets.toArray(String[]::new))
        .parallelStream()
        .map(
            each ->
                new Received(
                    day.pool(),
                    Messages.OFFER.read(JsonSource.parseOwn(each.getKey())),
                    each.getKey(),
                    each.getValue()))
        .toList();
  }

  static DayState.Offers count(PoolDay day, Set<String> unavailable, Instant now) {
    return Sql.query(
            "select count(*), count(*) filter (where asset not in (select unnest(?::text[]))),"
                + " bool_or(issued_at <= ?) from offer"
                + OF_DAY,
            row -> new DayState.Offers(row.getInt(1), row.getInt(2), row.getBoolean(3)),
            Stream.concat(
                    Stream.of(unavailable.toArray(String[]::new), now.minus(DayState.GATHERING)),
                    Arrays.stream(ofDay(day)))
                .toArray())
        .get(0);
  }

  public static List<Offer> ofHousehold(String pool, String asset) {
    return OfferRow.<OfferRow>list("pool = ?1 and asset = ?2 order by day", pool, asset).stream()
        .map(OfferRow::offer)
        .toList();
  }

  /** The sum of the baselines that were offered beforehand. */
  public static SlotValues baselineKw(PoolDay day) {
    List<Double> sums =
        Sql.query(
            "select sum(kw) from offer, unnest(baseline_kw) with ordinality as u (kw, slot)"
                + OF_DAY
                + "group by slot order by slot",
            row -> row.getDouble(1),
            ofDay(day));
    return SlotValues.generate(day.day().slots(), t -> sums.isEmpty() ? 0 : sums.get(t));
  }

  /** The same, by asset. */
  public static Map<String, SlotValues> baselinesKw(PoolDay day) {
    return Sql.map(
        "select asset, array_send(baseline_kw) from offer" + OF_DAY,
        row -> Map.entry(row.getString(1), Sql.values(row, 2)),
        ofDay(day));
  }

  public static Optional<OfferRow> of(PoolDay day, String asset) {
    return find("pool = ?1 and day = ?2 and asset = ?3", day.pool(), day.date(), asset)
        .firstResultOptional();
  }

  /** The first offer to arrive must not be planned alone. */
  public static boolean haveGathered(PoolDay day, Instant now) {
    return count(
            "pool = ?1 and day = ?2 and issuedAt <= ?3",
            day.pool(),
            day.date(),
            now.minus(DayState.GATHERING))
        > 0;
  }

  public static int countOf(PoolDay day) {
    return Sql.query("select count(*) from offer" + OF_DAY, row -> row.getInt(1), ofDay(day))
        .get(0);
  }

  public Offer offer() {
    return Messages.OFFER.read(JsonSource.parseOwn(payload));
  }

  private static Object[] ofDay(PoolDay day) {
    return new Object[] {day.pool(), day.date(), day.pool(), day.day().start()};
  }
}
