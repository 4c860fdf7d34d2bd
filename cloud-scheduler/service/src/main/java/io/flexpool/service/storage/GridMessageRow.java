package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A message from or to a grid operator. It is stored before it is acknowledged or sent. */
@Entity
@Table(name = "grid_message")
public class GridMessageRow extends PanacheEntityBase {
  /** Longer than one try takes, with its token. */
  private static final int LEASE_SECONDS = 45;

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public long contract;
  public @Nullable Long conversation;
  public boolean outgoing;
  public String type;
  public String messageId;
  public Instant at;
  public String payload;
  public boolean waiting = true;
  public int attempts;

  /** Why it could not be sent, or is to be rejected. */
  public @Nullable String failure;

  protected GridMessageRow() {}

  public GridMessageRow(long contract, String type, String messageId, Instant at, String payload) {
    this.contract = contract;
    this.type = type;
    this.messageId = messageId;
    this.at = at;
    this.payload = payload;
  }

  /** Queues it, in the transaction that causes it. */
  public static void send(
      ConversationRow about, String type, String messageId, Instant at, String payload) {
    GridMessageRow row = new GridMessageRow(about.contract, type, messageId, at, payload);
    row.conversation = about.id;
    row.outgoing = true;
    row.persist();
  }

  public static Optional<GridMessageRow> first(long contract, boolean outgoing, String messageId) {
    return find(
            "contract = ?1 and outgoing = ?2 and messageId = ?3 order by id",
            contract,
            outgoing,
            messageId)
        .firstResultOptional();
  }

  public static PanacheQuery<GridMessageRow> unhandled(long contract) {
    return find("contract = ?1 and waiting and not outgoing order by id", contract);
  }

  /**
   * Takes the oldest that is to be sent, unless it must wait or another replica has it. Later ones
   * never pass it.
   */
  public static Optional<GridMessageRow> takeNext(long contract) {
    return Sql.query(
            """
            update grid_message set attempts = attempts + 1, retry_at = now() + ? * interval '1 second'
            where id = (select min(id) from grid_message where contract = ? and waiting and outgoing) and waiting and retry_at <= now()
            returning id
            """,
            row -> row.getLong(1),
            LEASE_SECONDS,
            contract)
        .stream()
        .findFirst()
        .flatMap(id -> findByIdOptional(id));
  }

  public static void markSent(long id) {
    Sql.update("update grid_message set waiting = false, failure = null where id = ?", id);
  }

  /**
   * It is tried again after 2, 4, 8 seconds and so on, up to five minutes, and given up after a
   * day.
   */
  public static void markFailed(long id, String failure, boolean isFinal) {
    Sql.update(
        """
        update grid_message
        set failure = ?, waiting = not ? and queued_at > now() - interval '1 day',
          retry_at = now() + least(power(2, least(attempts, 9)), 300) * interval '1 second'
        where id = ? and waiting
        """,
        failure,
        isFinal,
        id);
  }

  public static void retryNow(long contract) {
    Sql.update(
        "update grid_message set retry_at = now() where contract = ? and waiting and outgoing and"
            + " failure is not null",
        contract);
  }

  public static long countSent(long conversation) {
    return count("conversation = ?1 and outgoing", conversation);
  }

  /** Newest first. */
  public static List<GridMessageRow> latestOf(long conversation, int most) {
    return find("conversation = ?1 order by id desc", conversation).page(0, most).list();
  }
}
