package io.flexpool.service.storage;

import io.flexpool.json.JsonSource;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An asset's latest offer for a day. */
@Entity
@Table(name = "offer")
public class OfferRow extends PanacheEntityBase {
  /** Offers tend to come in a crowd, so they are given this long to gather. */
  public static final Duration GATHER = Duration.ofMinutes(1);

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
  public record Received(String pool, Offer offer, String payload) {}

  public static void saveUnlessOlder(List<Received> offers, Instant now) {
    Sql.batch(
        """
        insert into offer (pool, day, asset, issued_at, payload, baseline_kw) values (?, ?, ?, ?, ?, ?)
        on conflict (pool, day, asset) do update
        set issued_at = excluded.issued_at, payload = excluded.payload,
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
                      each.offer.flexibility().baselineKw(),
                      now.isBefore(each.offer.day().start())
                    })
            .toList());
  }

  private static List<String> payloads(PoolDay day) {
    return Sql.query(
        "select payload from offer" + OF_DAY + "order by asset",
        row -> row.getString(1),
        ofDay(day));
  }

  public static List<Offer> offers(PoolDay day) {
    return payloads(day).parallelStream()
        .map(text -> Messages.OFFER.read(JsonSource.parseOwn(text)))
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
        "select asset, baseline_kw from offer" + OF_DAY,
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
            "pool = ?1 and day = ?2 and issuedAt <= ?3", day.pool(), day.date(), now.minus(GATHER))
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
