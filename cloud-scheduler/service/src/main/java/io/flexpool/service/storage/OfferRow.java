package io.flexpool.service.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;

/** An asset's latest offer for a day. */
@Entity
@Table(name = "offer")
public class OfferRow extends PanacheEntityBase {
  @Id public long id;
  public String pool;
  public LocalDate day;
  public String asset;
  public Instant issuedAt;
  public String payload;

  public static void saveUnlessOlder(String pool, Offer offer) {
    Sql.update(
        """
        insert into offer (pool, day, asset, issued_at, payload) values (?1, ?2, ?3, ?4, ?5)
        on conflict (pool, day, asset) do update
        set issued_at = excluded.issued_at, payload = excluded.payload
        where offer.issued_at <= excluded.issued_at
        """,
        pool,
        offer.day().date(),
        offer.asset(),
        offer.issuedAt(),
        Messages.OFFER.write(offer).toString());
  }

  public static List<OfferRow> of(PoolDay day) {
    return list("pool = ?1 and day = ?2 order by asset", day.pool(), day.date());
  }

  public static long countOf(PoolDay day) {
    return count("pool = ?1 and day = ?2", day.pool(), day.date());
  }

  public Offer offer() {
    return Messages.OFFER.decode(payload.getBytes(UTF_8));
  }
}
