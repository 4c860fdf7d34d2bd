package io.flexpool.service.storage;

import io.flexpool.json.JsonBuilder;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;

/** The latest retained message for a key, and whether the broker has it. */
@Entity
@Table(name = "outbox")
public class OutboxRow extends PanacheEntityBase {
  @Id public String key;
  public String topic;
  public long revision;
  public String payload;
  public Instant expiresAt;
  public boolean sent;

  /**
   * A revision above all in use. It follows the clock, so gateways also accept it after the
   * database was restored from a backup.
   */
  public static long nextRevision(Instant now) {
    long highest =
        getEntityManager()
            .createQuery("select coalesce(max(revision), 0L) from OutboxRow", Long.class)
            .getSingleResult();
    return Math.max(highest + 1, now.toEpochMilli());
  }

  public static void put(
      String key, String topic, long revision, JsonBuilder message, Instant expiresAt) {
    Sql.update(
        """
        insert into outbox (key, topic, revision, payload, expires_at, sent)
        values (?1, ?2, ?3, ?4, ?5, false)
        on conflict (key) do update
        set revision = excluded.revision, payload = excluded.payload, sent = false,
            expires_at = greatest(outbox.expires_at, excluded.expires_at)
        """,
        key,
        topic,
        revision,
        message.toString(),
        expiresAt);
  }

  public static List<OutboxRow> unsent(int most) {
    return find("sent = false order by revision").page(0, most).list();
  }

  /** Leaves the row unsent if it was replaced meanwhile. */
  public void markSent() {
    update("sent = true where key = ?1 and revision = ?2", key, revision);
  }

  public static void sendAgain(Instant now) {
    delete("expiresAt <= ?1", now);
    update("sent = false");
  }
}
