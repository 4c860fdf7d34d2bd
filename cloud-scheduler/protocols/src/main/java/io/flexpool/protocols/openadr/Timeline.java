package io.flexpool.protocols.openadr;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;

/**
 * An event's intervals in time. Until {@code end} they repeat, or are cut short.
 *
 * @param implied whether the event lists none, so that each round is an interval with an id of its
 *     own
 */
public record Timeline(List<Interval> intervals, Instant end, boolean implied) {
  static final int MAX_VALUES = 20_000;

  /** Shorter rounds would be too many to go through. */
  private static final Duration MIN_ROUND = Duration.ofMinutes(15);

  /**
   * An event that says "now" begins when it was {@code firstSeen}. {@code draw}, from -1 to 1,
   * randomises its start.
   */
  static Timeline read(JsonObject event, Instant firstSeen, double draw) {
    IntervalPeriod usual = IntervalPeriod.of(event);
    List<JsonObject> listed =
        event.has("intervals") ? event.list("intervals", each -> each) : List.of();
    Checks.length("intervals", listed.size(), 0, MAX_VALUES);
    Instant next = Objects.requireNonNullElse(usual.start(), Slots.floor(firstSeen));
    Duration shift = usual.shift(draw).orElse(Duration.ZERO);
    List<Interval> intervals = new ArrayList<>();
    for (JsonObject json : listed) {
      IntervalPeriod own = IntervalPeriod.of(json);
      Checks.require(
          !intervals.isEmpty() || event.has("intervalPeriod") || json.has("intervalPeriod"),
          "neither the event nor its first interval has an intervalPeriod");
      Instant start = Objects.requireNonNullElse(own.start(), next);
      next =
          IntervalPeriod.plus(
              start,
              Objects.requireNonNullElse(
                  own.duration(), Objects.requireNonNullElse(usual.duration(), "PT0S")));
      shift = own.shift(draw).orElse(shift);
      intervals.add(
          new Interval(json.integer("id"), start.plus(shift), next.plus(shift), payloads(json)));
    }
    intervals.removeIf(each -> !each.end().isAfter(each.start()));
    Checks.require(
        intervals.stream()
                .flatMap(each -> each.payloads().values().stream())
                .mapToInt(SlotValues::size)
                .sum()
            <= MAX_VALUES,
        "an event may have " + MAX_VALUES + " values");

    if (listed.isEmpty()) {
      Instant end = IntervalPeriod.plus(next, Objects.requireNonNullElse(usual.duration(), "PT0S"));
      // Where the client is to choose, it reports by the hour.
      boolean chosen = !end.isAfter(next) || end.equals(IntervalPeriod.FOR_EVER);
      intervals.add(new Interval(0, next, chosen ? next.plusSeconds(3600) : end, Map.of()));
    }
    if (intervals.isEmpty()) {
      return new Timeline(intervals, firstSeen, false);
    }

    Timeline once =
        new Timeline(
            intervals,
            intervals.stream().map(Interval::end).max(Comparator.naturalOrder()).orElseThrow(),
            listed.isEmpty());
    Instant end =
        event.has("duration")
            ? IntervalPeriod.plus(once.start(), event.text("duration"))
            : once.implied ? IntervalPeriod.FOR_EVER : once.end;
    // A duration of zero is the schema's default, which servers fill in.
    if (!end.isAfter(once.start())) {
      end = once.implied ? IntervalPeriod.FOR_EVER : once.end;
    }
    Checks.require(
        !end.isAfter(once.end) || once.round().compareTo(MIN_ROUND) >= 0,
        "intervals that repeat must add up to 15 minutes or more");
    return new Timeline(intervals, end, once.implied);
  }

  /** A duration of zero cancels an event. */
  public boolean isEmpty() {
    return intervals.isEmpty();
  }

  public Instant start() {
    return intervals.stream().map(Interval::start).min(Comparator.naturalOrder()).orElse(end);
  }

  public boolean isEndless() {
    return !end.isBefore(IntervalPeriod.FOR_EVER.minusSeconds(86_400));
  }

  /** Counted over all rounds; empty past the end. */
  Optional<Interval> get(long index, Duration round) {
    long rounds = index / intervals.size();
    if (rounds
        > Duration.between(intervals.get(0).start(), end).toSeconds() / round.toSeconds() + 1) {
      return Optional.empty();
    }
    Interval own = intervals.get((int) (index % intervals.size()));
    Duration later = round.multipliedBy(rounds);
    Instant start = own.start().plus(later);
    return Optional.of(
            new Interval(
                implied ? (int) index : own.id(),
                start,
                Collections.min(List.of(own.end().plus(later), end)),
                own.payloads()))
        .filter(unused -> start.isBefore(end));
  }

  /** The values of one payload that reach into a day. */
  List<Interval.Piece> pieces(String type, LocalDay day) {
    if (isEmpty()) {
      return List.of();
    }
    Duration round = round();
    LongUnaryOperator roundOf =
        second -> Math.max(0, Math.floorDiv(second - start().getEpochSecond(), round.toSeconds()));
    long first = roundOf.applyAsLong(day.start().getEpochSecond());
    long last = roundOf.applyAsLong(Math.min(day.end().getEpochSecond(), end.getEpochSecond()));
    List<Interval.Piece> own =
        intervals.stream().flatMap(each -> each.pieces(type).stream()).toList();
    return LongStream.rangeClosed(first, last)
        .mapToObj(round::multipliedBy)
        .flatMap(
            later ->
                own.stream()
                    .map(
                        piece ->
                            new Interval.Piece(
                                piece.start().plus(later),
                                Collections.min(List.of(piece.end().plus(later), end)),
                                piece.value())))
        .filter(piece -> piece.secondsIn(day.start(), day.end()) > 0)
        .toList();
  }

  Duration round() {
    return Duration.ofSeconds(
        Math.max(
            1,
            Duration.between(
                    start(),
                    intervals.stream()
                        .map(Interval::end)
                        .max(Comparator.naturalOrder())
                        .orElse(end))
                .toSeconds()));
  }

  /** Values are read only of the types that we act on; others may be text or points. */
  private static Map<String, SlotValues> payloads(JsonObject interval) {
    Map<String, SlotValues> payloads = new LinkedHashMap<>();
    for (JsonObject payload : interval.list("payloads", each -> each)) {
      String type = payload.text("type");
      payloads.put(
          type,
          Signal.Type.named(type).isPresent()
              ? BadInputException.locating(
                  type, () -> payload.values("values").requireWithin("values", -1e12, 1e12))
              : SlotValues.of());
    }
    return payloads;
  }
}
