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

  private static final String FAILED = "outgoing and failure is not null and not dismissed";
  private static final String REQUEUE =
      "update grid_message set waiting = true, queued_at = now(), retry_at = now() where ";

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

  /** The HTTP status of the last try, if that was refused. */
  public @Nullable Integer status;

  /** Whether a person has said that it need not arrive. */
  public boolean dismissed;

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
    Sql.update(
        "update grid_message set waiting = false, failure = null, status = null where id = ?", id);
  }

  /**
   * It is tried again after 2, 4, 8 seconds and so on, up to five minutes, and given up after a
   * day.
   */
  public static void markFailed(
      long id, String failure, @Nullable Integer status, boolean isFinal) {
    Sql.update(
        """
        update grid_message set failure = ?, status = ?::integer, waiting = not ? and queued_at > now() - interval '1 day',
          retry_at = now() + least(power(2, least(attempts, 9)), 300) * interval '1 second'
        where id = ? and waiting
        """,
        failure,
        status,
        isFinal,
        id);
  }

  public static void retryNow(long contract) {
    Sql.update(
        "update grid_message set retry_at = now() where contract = ? and waiting and outgoing and"
            + " failure is not null",
        contract);
  }

  /** Queues again what was given up, unless the operator found fault with the message itself. */
  public static void requeueCurable(long contract) {
    Sql.update(
        REQUEUE
            + "contract = ? and "
            + FAILED
            + " and not waiting and coalesce(status, 0) not in (400, 409, 413, 422) and queued_at >"
            + " now() - interval '7 days'",
        contract);
  }

  /** Returns false if the conversation has nothing that is stuck. */
  public static boolean sendAgain(long conversation) {
    return Sql.update(REQUEUE + "conversation = ? and " + FAILED, conversation) > 0;
  }

  /** Gives up what is stuck. Returns false if there is nothing. */
  public static boolean dismiss(long conversation) {
    return Sql.update(
            "update grid_message set waiting = false, dismissed = true where conversation = ? and "
                + FAILED,
            conversation)
        > 0;
  }

  /** The oldest message of a conversation that has failed, or that waits behind one that has. */
  public static Optional<GridMessageRow> stuckIn(ConversationRow row) {
    return find(
            "conversation = ?1 and outgoing and not dismissed and (failure is not null or (waiting"
                + " and exists (from GridMessageRow m where m.contract = ?2 and m.outgoing and"
                + " m.waiting and m.failure is not null))) order by id",
            row.id,
            row.contract)
        .firstResultOptional();
  }

  /** Whether a message of some type is yet to arrive, or never will. */
  public static boolean isUndelivered(long conversation, String type) {
    return count(
            "conversation = ?1 and type = ?2 and outgoing and (waiting or failure is not null)",
            conversation,
            type)
        > 0;
  }

  /** The conversations with a message that was given up. */
  public static long countGivenUp(long contract) {
    return Sql.number(
        "select count(distinct conversation) from grid_message where contract = ? and not waiting"
            + " and "
            + FAILED,
        contract);
  }

  /** The message that holds up all that is to be sent, since it has failed. */
  public static Optional<GridMessageRow> blocking(long contract) {
    return find(
            "contract = ?1 and outgoing and waiting and failure is not null order by id", contract)
        .firstResultOptional();
  }

  public static long countSent(long conversation) {
    return count("conversation = ?1 and outgoing", conversation);
  }

  /** Newest first. */
  public static List<GridMessageRow> latestOf(long conversation, int most) {
    return find("conversation = ?1 order by id desc", conversation).page(0, most).list();
  }
}
