package io.flexpool.service.storage;

import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

/** One matter with a grid operator. The migrations V7 and V14 say what its columns hold. */
@Entity
@DynamicUpdate
@Table(name = "conversation")
public class ConversationRow extends PanacheEntityBase {
  /** What began it. */
  @Schema(name = "ConversationKind")
  public enum Kind {
    EVENT,
    REQUEST,
    ORDER,
    PROGNOSIS,
    SETTLEMENT,
    TEST,
    OTHER
  }

  /** Where it stands. */
  @Schema(name = "ConversationState")
  public enum State {
    NEEDS_APPROVAL,
    /** For the homes' offers, or for an answer. */
    WAITING,
    /** An event that is followed. */
    ACTIVE,
    OFFERED,
    ORDERED,
    SETTLED,
    DISPUTED,
    DONE,
    /** By us. */
    REFUSED,
    /** By the grid operator. */
    REJECTED,
    CANCELLED,
    REVOKED,
    EXPIRED
  }

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public long contract;
  public String key;

  @Enumerated(EnumType.STRING)
  public Kind kind;

  @Enumerated(EnumType.STRING)
  State state = State.WAITING;

  public String title = "";
  public String note = "";
  public Instant beganAt;
  public @Nullable LocalDate day;
  public @Nullable Instant startAt;
  public @Nullable Instant endAt;
  public String source = "";
  public @Nullable String approved;
  public @Nullable Instant reportedUntil;
  public @Nullable String messageId;
  public boolean acknowledged;
  public @Nullable Instant expiresAt;
  public double[] powerKw = {};
  public double[] offsetsKw = {};
  public @Nullable BigDecimal price;
  public @Nullable String orderReference;
  public @Nullable BigDecimal settled;
  public String asked = "";
  public @Nullable Double offeredKwh;
  public @Nullable BigDecimal offeredPrice;
  public @Nullable Instant cancelledAt;
  public @Nullable Long settlement;
  public @Nullable Instant settledAt;
  public long paidCents;
  public @Nullable LocalDate paidIn;

  protected ConversationRow() {}

  private ConversationRow(long contract, String key, Kind kind, Instant now) {
    this.contract = contract;
    this.key = key;
    this.kind = kind;
    this.beganAt = now;
  }

  public static ConversationRow ofOrNew(LockedPool pool, long contract, String key, Kind kind) {
    Instant now = pool.now();
    ConversationRow row =
        of(contract, key).orElseGet(() -> new ConversationRow(contract, key, kind, now));
    row.persist();
    return row;
  }

  public static Optional<ConversationRow> of(long contract, String key) {
    return find("contract = ?1 and key = ?2", contract, key).firstResultOptional();
  }

  public static List<ConversationRow> in(long contract, ProtocolState... states) {
    return list(
        "contract = ?1 and state in ?2 order by id",
        contract,
        Stream.of(states).map(ProtocolState::stored).toList());
  }

  /** A state as one protocol has it, which knows what it may follow. */
  public interface ProtocolState {
    State stored();

    boolean mayFollow(State before);
  }

  public State state() {
    return state;
  }

  public void become(ProtocolState next, String why) {
    if (!next.mayFollow(state)) {
      throw new IllegalStateException(
          "conversation " + id + " cannot go from " + state + " to " + next);
    }
    state = next.stored();
    note = why;
  }

  /** Those that need approval, then those that are stuck, and then the newest. */
  public static PanacheQuery<ConversationRow> inOrder(long contract) {
    return find(
        "from ConversationRow c where contract = ?1 order by case when state = NEEDS_APPROVAL then"
            + " 0 when exists (from GridMessageRow m where m.conversation = c.id and m.outgoing and"
            + " m.failure is not null and not m.dismissed) then 1 else 2 end, id desc",
        contract);
  }

  public static List<ConversationRow> withKeys(long contract, Set<String> keys) {
    return list("contract = ?1 and key in ?2", contract, keys);
  }

  /** The request that was answered with this offer. */
  public static Optional<ConversationRow> withOffer(long contract, String messageId) {
    return find("contract = ?1 and kind = ?2 and messageId = ?3", contract, Kind.REQUEST, messageId)
        .firstResultOptional();
  }

  public static List<ConversationRow> orders(long contract, LocalDate first, LocalDate last) {
    return list(
        "contract = ?1 and orderReference is not null and day between ?2 and ?3 order by id",
        contract,
        first,
        last);
  }

  /** The orders of a pool of which more or less was settled than its payments hold. */
  public static List<ConversationRow> unpaid(String pool) {
    flush();
    return Sql.query(
            "select c.id from conversation c join contract k on k.id = c.contract where k.pool = ?"
                + " and round(settled * 100) <> paid_cents order by c.id",
            row -> row.getLong(1),
            pool)
        .stream()
        .map(id -> ConversationRow.<ConversationRow>findById(id))
        .toList();
  }

  /** The orders that a settlement was the last to judge. */
  public static List<ConversationRow> judgedBy(long settlement) {
    return list("settlement = ?1 order by id", settlement);
  }

  /** The events that were followed for some of a time. */
  public static List<ConversationRow> followed(long contract, Instant from, Instant until) {
    return list(
        "contract = ?1 and kind = ?2 and approved is not null and startAt < ?3 and (endAt is null"
            + " or endAt > ?4) order by id",
        contract,
        Kind.EVENT,
        until,
        from);
  }

  /** Its time runs over the slots of a day that have a value. */
  public void span(LocalDay local, SlotValues values) {
    int[] slots =
        IntStream.range(0, values.size()).filter(t -> !Double.isNaN(values.get(t))).toArray();
    day = local.date();
    startAt = slots.length == 0 ? null : local.slotStart(slots[0]);
    endAt = slots.length == 0 ? null : local.slotStart(slots[slots.length - 1] + 1);
  }

  /** Writes what has changed, and reads what others have. */
  public void reload() {
    flush();
    getEntityManager().refresh(this);
  }
}
