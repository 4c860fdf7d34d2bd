package io.flexpool.service.grid;

import io.flexpool.planner.diary.Promised;
import io.flexpool.series.SlotValues;
import io.flexpool.service.balance.Balance;
import io.flexpool.service.balance.Fulfilment;
import io.flexpool.service.delivery.StoredDay;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.openadr.Events;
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
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One day of a conversation: what its requests were promised within its time, and what the pool
 * gave.
 *
 * @param deliveredKw missing until something is measured
 */
public record ConversationDelivery(
    LocalDate day, SlotValues promisedKw, SlotValues deliveredKw, Balance balance) {
  private static final int MAX_DAYS = 8;

  /** The latest days, up to tomorrow for one that goes on. */
  public static List<ConversationDelivery> of(Contract contract, ConversationRow row, Instant now) {
    Instant start = row.startAt;
    if (start == null || (row.kind == ConversationRow.Kind.EVENT && row.approved == null)) {
      return List.of();
    }
    PoolRow pool = contract.pool();
    Instant end = Objects.requireNonNullElse(row.endAt, Instant.MAX);
    Predicate<String> isOwn =
        row.approved != null && row.kind == ConversationRow.Kind.EVENT
            ? Events.read(contract, row, row.approved).signals().stream()
                .map(signal -> contract.requestIds(signal.type().kind).asMatchPredicate())
                .reduce(name -> false, Predicate::or)
            : contract.requestId(row)::equals;
    LocalDate first = pool.today(start).date();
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
        .flatMap(day -> of(day, isOwn, contract.settings().station(), start, end).stream())
        .toList();
  }

  private static Optional<ConversationDelivery> of(
      PoolDay day, Predicate<String> isOwn, @Nullable String station, Instant start, Instant end) {
    return RequestRows.of(day).stream()
        .filter(row -> isOwn.test(row.id()) && row.promisedKw().size() > 0)
        .map(DayRequest::promisedKw)
        .reduce(Promised::larger)
        .map(
            kw -> {
              Fulfilment given =
                  new StoredDay(day)
                      .fulfilmentOf(
                          SlotValues.generate(
                              kw.size(),
                              t ->
                                  day.day().slotStart(t + 1).isAfter(start)
                                          && day.day().slotStart(t).isBefore(end)
                                      ? kw.get(t)
                                      : 0),
                          station);
              return new ConversationDelivery(
                  day.date(), given.promisedKw(), given.measuredKw(), given.balance(0, 0));
            });
  }
}
