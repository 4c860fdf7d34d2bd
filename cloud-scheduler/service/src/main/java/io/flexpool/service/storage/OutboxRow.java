package io.flexpool.service.storage;

import io.flexpool.json.JsonBuilder;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /** A message to retain. It replaces any with the same key. */
  public record Letter(String key, String topic, JsonBuilder message) {}

  /**
   * A revision above all in use. It follows the clock, so gateways also accept it after the
   * database was restored from a backup.
   */
  public static long nextRevision(Instant now) {
    return Math.max(
        Sql.query("select max(revision) from outbox", row -> row.getLong(1)).get(0) + 1,
        now.toEpochMilli());
  }

  public static void put(List<Letter> letters, long revision, Instant expiresAt) {
    put(
        letters.parallelStream()
            .map(
                letter ->
                    new Object[] {
                      letter.key, letter.topic, revision, letter.message.toString(), expiresAt
                    })
            .toList());
  }

  /** Has the broker forget what it retains for some topics. Their rows go once that is sent. */
  static void clear(List<String> topics, Instant now) {
    long revision = nextRevision(now);
    put(topics.stream().map(topic -> new Object[] {topic, topic, revision, "", now}).toList());
  }

  private static void put(List<@Nullable Object[]> rows) {
    Sql.batch(
        """
        insert into outbox (key, topic, revision, payload, expires_at, sent)
        values (?, ?, ?, ?, ?, false)
        on conflict (key) do update
        set revision = excluded.revision, payload = excluded.payload, sent = false,
            expires_at = greatest(outbox.expires_at, excluded.expires_at)
        """,
        rows);
  }

  public static List<OutboxRow> unsent(int most) {
    return find("sent = false order by revision").page(0, most).list();
  }

  /** Leaves a row unsent if it was replaced meanwhile, or is being replaced now. */
  public static void markSent(List<OutboxRow> rows) {
    Sql.batch(
        "delete from outbox where key = ? and revision = ?",
        rows.stream()
            .filter(row -> row.payload.isEmpty())
            .map(row -> new Object[] {row.key, row.revision})
            .toList());
    Sql.batch(
        "update outbox set sent = true where key = (select key from outbox where key = ? and"
            + " revision = ? for update skip locked)",
        rows.stream().map(row -> new Object[] {row.key, row.revision}).toList());
  }

  /** A broker may lose a retained message for a client that subscribes just as it is published. */
  public static void sendAgainIfNewer(String key, long heldRevision, Instant now) {
    Sql.update(
        "update outbox set sent = false where key = (select key from outbox where key = ? and sent"
            + " and revision > ? and expires_at > ? for update skip locked)",
        key,
        heldRevision,
        now);
  }

  public static void sendAgain(Instant now) {
    Sql.update(
        "update outbox set sent = false where key in (select key from outbox where sent and"
            + " expires_at > ? for update skip locked)",
        now);
  }

  public static long countUnsent() {
    return count("sent = false");
  }
}
