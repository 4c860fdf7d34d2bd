package io.flexpool.service.grid.openadr;

import io.flexpool.input.Checks;
import io.flexpool.protocols.openadr.DaySignals;
import io.flexpool.protocols.openadr.Event;
import io.flexpool.protocols.openadr.Signal;
import io.flexpool.protocols.openadr.Terms;
import io.flexpool.series.SlotValues;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * An event's part of one day's requests of a kind, which all events of a contract share.
 *
 * @param askedKw the offsets that it asks, before any is cut to the contract's most
 * @param isOwn whether it was the one that was followed in a slot
 */
public record EventShare(
    Signal.Kind kind, SlotValues askedKw, IntPredicate isOwn, IntPredicate isOverridden) {
  /** An event with what it asks of each slot while it held, and NaN in the others. */
  private record Claim(long id, int priority, SlotValues values) {}

  /** One for each kind of power that an event which was followed asks of a day. */
  public static List<EventShare> of(
      Contract contract, ConversationRow row, LocalDay day, Supplier<SlotValues> baselineKw) {
    List<ConversationRow> rivals = ConversationRow.followed(row.contract, day.start(), day.end());
    return Stream.of(Signal.Kind.LIMIT, Signal.Kind.OFFSET)
        .flatMap(
            kind ->
                claim(contract, row, kind, day, baselineKw).stream()
                    .map(
                        own -> {
                          List<Claim> all =
                              rivals.stream()
                                  .flatMap(
                                      each -> claim(contract, each, kind, day, baselineKw).stream())
                                  .toList();
                          IntPredicate asks = t -> !Double.isNaN(own.values.get(t));
                          IntPredicate loses =
                              t ->
                                  all.stream()
                                      .anyMatch(
                                          other ->
                                              !Double.isNaN(other.values.get(t))
                                                  && Comparator.comparingInt(Claim::priority)
                                                          .thenComparingDouble(
                                                              claim -> claim.values.get(t))
                                                          .thenComparingLong(Claim::id)
                                                          .compare(other, own)
                                                      < 0);
                          SlotValues askedKw =
                              SlotValues.generate(
                                  day.slots(),
                                  t ->
                                      kind == Signal.Kind.LIMIT
                                          ? Math.min(own.values.get(t) - baselineKw.get().get(t), 0)
                                          : own.values.get(t));
                          return new EventShare(
                              kind,
                              askedKw.map(kw -> Double.isNaN(kw) ? 0 : kw),
                              asks.and(loses.negate()),
                              asks.and(loses));
                        }))
        .toList();
  }

  private static Optional<Claim> claim(
      Contract contract,
      ConversationRow row,
      Signal.Kind kind,
      LocalDay day,
      Supplier<SlotValues> baselineKw) {
    Instant cancelledAt = row.cancelledAt;
    if (row.approved == null
        || (cancelledAt == null && EventState.of(row) == EventState.CANCELLED)) {
      return Optional.empty();
    }
    Event event = Events.read(contract, row, row.approved);
    Terms uncut =
        new Terms(
            Checks.MAX_POWER_KW, contract.terms().levelsKw(), contract.terms().positiveIsLess());
    IntPredicate held =
        t ->
            day.slotStart(t + 1).isAfter(row.beganAt)
                && (cancelledAt == null || day.slotStart(t).isBefore(cancelledAt));
    return DaySignals.of(kind, List.of(event), uncut, day, baselineKw)
        .map(
            asked ->
                new Claim(
                    row.id,
                    event.priority(),
                    SlotValues.generate(
                        day.slots(), t -> held.test(t) ? asked.values().get(t) : Double.NaN)));
  }
}
