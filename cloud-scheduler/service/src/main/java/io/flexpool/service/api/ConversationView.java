package io.flexpool.service.api;

import io.flexpool.series.SlotValues;
import io.flexpool.service.grid.Asked;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.GridMessageRow;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One matter with a grid operator.
 *
 * @param end null for an event without one
 * @param asked what the operator asks, in words
 * @param reference the operator's own for that: an event's id, or a message's
 * @param version changes with what is asked, so that an approval can name what it is for
 * @param kwh what was ordered, or else offered, for {@code price}
 * @param offerReference the id of our offer's message
 * @param settlement the conversation that last judged this order
 * @param paidIn the month whose statement holds what was settled
 * @param stuck which of our messages has not reached the operator, and why
 */
public record ConversationView(
    long id,
    String pool,
    String contract,
    ConversationRow.Kind kind,
    ConversationRow.State state,
    String title,
    String note,
    Instant beganAt,
    @Nullable LocalDate day,
    @Nullable Instant start,
    @Nullable Instant end,
    @Nullable Instant expiresAt,
    String asked,
    @Nullable String reference,
    String version,
    @Nullable Double kwh,
    @Nullable BigDecimal price,
    @Nullable Double offeredKwh,
    @Nullable BigDecimal offeredPrice,
    @Nullable String offerReference,
    @Nullable String orderReference,
    @Nullable BigDecimal settled,
    @Nullable Long settlement,
    @Nullable String paidIn,
    @Nullable String stuck) {
  static ConversationView of(Contract contract, ConversationRow row) {
    Asked asked = Asked.of(contract, row);
    return new ConversationView(
        row.id,
        contract.pool().id,
        contract.row().name,
        row.kind,
        row.state(),
        row.title,
        row.note,
        row.beganAt,
        row.day,
        row.startAt,
        row.endAt,
        row.expiresAt,
        asked.text(),
        asked.reference(),
        asked.version(),
        row.offsetsKw.length == 0 ? null : SlotValues.of(row.offsetsKw).absoluteKwh(),
        row.price,
        row.offeredKwh,
        row.offeredPrice,
        row.kind == ConversationRow.Kind.REQUEST ? row.messageId : null,
        row.orderReference,
        row.settled,
        row.settlement,
        row.paidIn == null ? null : YearMonth.from(row.paidIn).toString(),
        GridMessageRow.stuckIn(row)
            .map(
                message ->
                    "Our %s has not reached the operator: %s"
                        .formatted(
                            message.type,
                            Objects.requireNonNullElse(
                                message.failure, "it waits behind a message that has failed")))
            .orElse(null));
  }

  /** For one that may be another contract's. */
  static ConversationView of(ConversationRow row) {
    return of(Contract.find(row.contract).orElseThrow(), row);
  }
}
