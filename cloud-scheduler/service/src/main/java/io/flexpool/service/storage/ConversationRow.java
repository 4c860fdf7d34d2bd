package io.flexpool.service.storage;

import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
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
import java.util.stream.IntStream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One matter with a grid operator. The migration V7 says what its columns hold. */
@Entity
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
  public State state = State.WAITING;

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

  protected ConversationRow() {}

  private ConversationRow(long contract, String key, Kind kind, Instant now) {
    this.contract = contract;
    this.key = key;
    this.kind = kind;
    this.beganAt = now;
  }

  /** Call it under the pool's lock. */
  public static ConversationRow ofOrNew(long contract, String key, Kind kind, Instant now) {
    ConversationRow row =
        of(contract, key).orElseGet(() -> new ConversationRow(contract, key, kind, now));
    row.persist();
    return row;
  }

  public static Optional<ConversationRow> of(long contract, String key) {
    return find("contract = ?1 and key = ?2", contract, key).firstResultOptional();
  }

  public static List<ConversationRow> in(long contract, State... states) {
    return list("contract = ?1 and state in ?2 order by id", contract, List.of(states));
  }

  public void become(State next, String why) {
    state = next;
    note = why;
  }

  /** Its time runs over the slots of a day that have a value. */
  public void span(LocalDay local, SlotValues values) {
    int[] slots =
        IntStream.range(0, values.size()).filter(t -> !Double.isNaN(values.get(t))).toArray();
    day = local.date();
    startAt = slots.length == 0 ? null : local.slotStart(slots[0]);
    endAt = slots.length == 0 ? null : local.slotStart(slots[slots.length - 1] + 1);
  }
}
