package io.flexpool.service.grid;

import io.flexpool.planner.Plan;
import io.flexpool.planner.diary.Promised;
import io.flexpool.series.SlotValues;
import io.flexpool.service.balance.Amounts;
import io.flexpool.service.balance.Balance;
import io.flexpool.service.balance.Fulfilment;
import io.flexpool.service.delivery.StoredDay;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.PoolFigures;
import io.flexpool.service.grid.openadr.EventShare;
import io.flexpool.service.operation.rules.DayRequest;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.RequestRows;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * One day of a conversation: what it asked, what was promised for it, and what the pool gave.
 *
 * @param askedKw against the baseline; for UFTP, what was offered or ordered
 * @param deliveredKw missing until something is measured
 * @param overriddenKwh the part of what was asked for which another event was followed
 * @param unpromisedKwh the part that the pool has not promised: more than it has, or than the
 *     contract allows
 */
public record ConversationDelivery(
    LocalDate day,
    SlotValues askedKw,
    SlotValues promisedKw,
    SlotValues deliveredKw,
    double askedKwh,
    double overriddenKwh,
    double unpromisedKwh,
    Balance balance) {
  private static final int MAX_DAYS = 8;

  /** The latest days, up to tomorrow for one that goes on. */
  public static List<ConversationDelivery> of(
      Contract contract, ConversationRow row, PoolFigures.Figures figures, Instant now) {
    Instant start = row.startAt;
    if (start == null) {
      return List.of();
    }
    PoolRow pool = contract.pool();
    LocalDate first = pool.today(start).date();
    if (row.kind != ConversationRow.Kind.EVENT) {
      return ofSale(contract, row, pool.day(first)).stream().toList();
    }
    Instant end = Objects.requireNonNullElse(row.endAt, Instant.MAX);
    LocalDate last =
        pool.today(
                Collections.max(
                    List.of(
                        start,
                        Collections.min(
                            List.of(end.minusSeconds(1), now.plus(Duration.ofDays(1)))))))
            .date();
    return Collections.max(List.of(first, last.minusDays(MAX_DAYS - 1)))
        .datesUntil(last.plusDays(1))
        .map(pool::day)
        .flatMap(
            day ->
                EventShare.of(contract, row, day.day(), () -> figures.baselineKw(day)).stream()
                    .map(share -> ofEvent(contract, day, share)))
        .toList();
  }

  private static ConversationDelivery ofEvent(Contract contract, PoolDay day, EventShare share) {
    SlotValues promisedKw =
        only(share.isOwn(), promisedKw(day, contract.requestIds(share.kind()).asMatchPredicate()));
    return of(
        day,
        share.askedKw(),
        only(share.isOverridden(), share.askedKw()),
        new StoredDay(day).fulfilmentOf(promisedKw, contract.settings().station()));
  }

  /** Its request also holds what the operator counted on before it, and that is served first. */
  private static Optional<ConversationDelivery> ofSale(
      Contract contract, ConversationRow row, PoolDay day) {
    boolean stands = row.orderReference != null || row.state() == ConversationRow.State.OFFERED;
    if (!stands || row.offsetsKw.length == 0) {
      return Optional.empty();
    }
    SlotValues soldKw = SlotValues.of(row.offsetsKw);
    SlotValues totalKw = promisedKw(day, contract.requestId(row)::equals);
    SlotValues ownKw = Plan.served(totalKw, soldKw);
    StoredDay stored = new StoredDay(day);
    Fulfilment total = stored.fulfilmentOf(totalKw, contract.settings().station());
    Fulfilment before = stored.fulfilmentOf(less(totalKw, ownKw), contract.settings().station());
    return Optional.of(
        of(
            day,
            soldKw,
            soldKw.map(unused -> 0),
            new Fulfilment(
                ownKw,
                less(total.deliveredKw(), before.deliveredKw()),
                less(total.unmeasuredKw(), before.unmeasuredKw()))));
  }

  private static ConversationDelivery of(
      PoolDay day, SlotValues askedKw, SlotValues overriddenKw, Fulfilment given) {
    SlotValues ownKw = less(askedKw, overriddenKw);
    ToDoubleFunction<SlotValues> kwh = kw -> Amounts.kwh(Amounts.wh(kw.absoluteKwh()));
    return new ConversationDelivery(
        day.date(),
        askedKw,
        given.promisedKw(),
        given.measuredKw(),
        kwh.applyAsDouble(askedKw),
        kwh.applyAsDouble(overriddenKw),
        kwh.applyAsDouble(less(ownKw, Plan.served(given.promisedKw(), ownKw))),
        given.balance(0, 0));
  }

  private static SlotValues promisedKw(PoolDay day, Predicate<String> isOwn) {
    return RequestRows.of(day).stream()
        .filter(row -> isOwn.test(row.id()) && row.promisedKw().size() > 0)
        .map(DayRequest::promisedKw)
        .reduce(Promised::larger)
        .orElse(SlotValues.constant(day.day().slots(), 0));
  }

  private static SlotValues only(IntPredicate slots, SlotValues kw) {
    return SlotValues.generate(kw.size(), t -> slots.test(t) ? kw.get(t) : 0);
  }

  private static SlotValues less(SlotValues kw, SlotValues partKw) {
    return SlotValues.generate(kw.size(), t -> kw.get(t) - partKw.get(t));
  }
}
