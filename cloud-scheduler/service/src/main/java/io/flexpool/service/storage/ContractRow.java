package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;
import java.util.Optional;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

/** A pool's contract with a grid operator. {@code peerDomain} is set for UFTP alone. */
@Entity
@DynamicUpdate
@Table(name = "contract")
public class ContractRow extends PanacheEntityBase {
  /** A replica that dies in its turn holds the contract up for so long. */
  private static final int LEASE_SECONDS = 20;

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public String pool;
  public String name;
  public String settings = "";
  public @Nullable String clientSecret;
  public @Nullable String privateKey;
  public boolean enabled;
  public @Nullable String peerDomain;
  public @Nullable String failure;

  /** Why the last message in its operator's name was refused, until one is taken. */
  public @Nullable String refusal;

  protected ContractRow() {}

  public ContractRow(String pool, String name) {
    this.pool = pool;
    this.name = name;
  }

  public static List<ContractRow> of(String pool) {
    return list("pool = ?1 order by name", pool);
  }

  public static Optional<ContractRow> named(String pool, String name) {
    return find("pool = ?1 and name = ?2", pool, name).firstResultOptional();
  }

  /** The enabled ones with a UFTP operator, in any pool. */
  public static List<ContractRow> with(String peerDomain) {
    return list("enabled and peerDomain = ?1 order by id", peerDomain);
  }

  /** Those whose turn has come, or that have something to send. */
  public static List<Long> due(boolean toSend) {
    return Sql.query(
        "select id from contract c where enabled and "
            + (toSend
                ? "exists (select from grid_message where contract = c.id and waiting and outgoing"
                    + " and retry_at <= now())"
                : "due_at <= now()"),
        row -> row.getLong(1));
  }

  /** Returns the number of the turn, unless another replica has taken it. */
  public static Optional<Long> takeTurn(long id) {
    return Sql.query(
            "update contract set due_at = now() + ? * interval '1 second', turns = turns + 1 where"
                + " id = ? and enabled and due_at <= now() returning turns",
            row -> row.getLong(1),
            LEASE_SECONDS,
            id)
        .stream()
        .findFirst();
  }

  public static boolean isTurn(long id, long turn) {
    return !Sql.query("select from contract where id = ? and turns = ?", row -> true, id, turn)
        .isEmpty();
  }

  /** A call for a turn that came in the meantime stands. */
  public static void endTurn(long id, long turn, int nextInSeconds, @Nullable String failure) {
    Sql.update(
        "update contract set due_at = case when due_at <= now() then due_at else now() + ? *"
            + " interval '1 second' end, failure = ?::text where id = ? and turns = ?",
        nextInSeconds,
        failure,
        id,
        turn);
  }

  public void callForTurn() {
    Sql.update("update contract set due_at = now() where id = ?", id);
  }

  /** Why it does not work now: its last turn failed, or messages do not get out or in. */
  public Optional<String> trouble() {
    return Optional.ofNullable(failure)
        .or(() -> GridMessageRow.blocking(id).map(message -> message.failure))
        .or(() -> Optional.ofNullable(refusal))
        .filter(unused -> enabled);
  }

  /** Null once a message was taken. */
  public static void noteRefusal(long id, @Nullable String why) {
    Sql.update(
        "update contract set refusal = ?::text where id = ? and refusal is distinct from ?::text",
        why,
        id,
        why);
  }

  public long awaitingApproval() {
    return ConversationRow.count(
        "contract = ?1 and state = ?2", id, ConversationRow.State.NEEDS_APPROVAL);
  }
}
