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
  private static final String UNLESS_REPLACED =
      " where key = (select key from outbox where key = ? and revision = ? for update skip locked)";

  private static final String IS_REFUSED =
      "refused_at is not null and not exists (select from outbox n where n.topic = o.topic and"
          + " n.revision > o.revision)";

  @Id public String key;
  public String topic;
  public long revision;
  public String payload;
  public Instant expiresAt;
  public boolean sent;
  public @Nullable Instant refusedAt;

  /** A message to retain. It replaces any with the same key. */
  public record Letter(String key, String topic, JsonBuilder message) {}

  /**
   * A revision above all in use. It follows the clock, so gateways also accept it after the
   * database was restored from a backup.
   */
  public static long nextRevision(Instant now) {
    return Math.max(highestRevision() + 1, now.toEpochMilli());
  }

  static long highestRevision() {
    return Sql.number("select max(revision) from outbox");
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
        set revision = excluded.revision, payload = excluded.payload, sent = false, refused_at = null,
            expires_at = greatest(outbox.expires_at, excluded.expires_at)
        """,
        rows);
  }

  public boolean holdsSetpoints() {
    return topic.endsWith("/setpoints") && !payload.isEmpty();
  }

  /** Without those that were set aside, and those of some pools. */
  public static List<OutboxRow> unsent(int most, List<String> heldPools) {
    return select("refused_at is null order by revision limit " + most, heldPools);
  }

  /** One that was set aside a while ago, unless a newer message has taken its topic. */
  public static List<OutboxRow> dueForAnotherTry(List<String> heldPools) {
    return select(
        IS_REFUSED + " and refused_at < now() - interval '30 seconds' order by refused_at limit 1",
        heldPools);
  }

  private static List<OutboxRow> select(String condition, List<String> heldPools) {
    return Sql.query(
        "select key, topic, revision, payload, refused_at from outbox o where not sent and"
            + " split_part(topic, '/', 3) <> all (?) and "
            + condition,
        result -> {
          OutboxRow row = new OutboxRow();
          row.key = result.getString(1);
          row.topic = result.getString(2);
          row.revision = result.getLong(3);
          row.payload = result.getString(4);
          row.refusedAt = Sql.instant(result, 5);
          return row;
        },
        (Object) heldPools.toArray(String[]::new));
  }

  public static void setAside(List<OutboxRow> rows) {
    Sql.batch(
        "update outbox set refused_at = now()" + UNLESS_REPLACED,
        rows.stream().map(row -> new Object[] {row.key, row.revision}).toList());
  }

  /** The topics whose message the broker refuses. */
  public static List<String> refusedTopics() {
    return Sql.query(
        "select topic from outbox o where not sent and " + IS_REFUSED + " order by 1",
        row -> row.getString(1));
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
        "update outbox set sent = true, refused_at = null" + UNLESS_REPLACED,
        rows.stream().map(row -> new Object[] {row.key, row.revision}).toList());
  }

  /** For a gateway that says that it holds older setpoints than it was sent. */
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
    return count("sent = false and refusedAt is null");
  }
}
