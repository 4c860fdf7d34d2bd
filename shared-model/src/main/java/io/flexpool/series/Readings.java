package io.flexpool.series;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.Layout;
import io.flexpool.table.Row;
import io.flexpool.table.Stamp;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One column's values, put in order of time through the clock changes. */
final class Readings {
  private static final long MAX_SPAN_SECONDS = 11 * 366 * 86_400L;

  /** A row's value. Its time is by the local clock until {@code placed}. */
  private static final class Entry {
    long seconds;
    boolean placed;
    int line;
    int length;
    double value;
  }

  final long[] seconds;
  final double[] values;

  /** Of each row's range, or 0. */
  final int[] lengths;

  final boolean stampsAreEnds;

  /** That of the file's local times, or else the offset of its first row. */
  final ZoneId zone;

  private final List<Entry> entries = new ArrayList<>();
  private @Nullable ZoneId firstZone;
  private boolean hasHour24;
  private long firstClock = Long.MAX_VALUE;
  private long lastClock = Long.MIN_VALUE;

  Readings(Sheet sheet, Column column, ReadOptions options) {
    ZoneId local = sheet.layout.zone().orElse(options.zone());
    ReadOptions.DateOrder order =
        options.dates() != null ? options.dates() : sheet.dateOrder().orElse(null);
    String name = Text.printable(column.name());
    sheet.forEach(
        (row, stamp) -> {
          if (sheet.belongsTo(row, column)) {
            Entry entry = entry(row, stamp, sheet.layout, order, local);
            entry.value = sheet.numerals.parse(name, row.cell(column.index()));
            entries.add(entry);
          }
        });
    zone = Objects.requireNonNull(firstZone);
    stampsAreEnds =
        entries.get(0).length == 0
            && (options.stamps() == null
                ? hasHour24 || sheet.layout.saysStampsAreEnds()
                : options.stamps() == ReadOptions.Stamps.END);
    if (local != null) {
      place(local);
    }
    List<Entry> sorted = distinct(!column.entity().isEmpty());
    seconds = sorted.stream().mapToLong(entry -> entry.seconds).toArray();
    values = sorted.stream().mapToDouble(entry -> entry.value).toArray();
    lengths = sorted.stream().mapToInt(entry -> entry.length).toArray();
    entries.clear();
  }

  /**
   * Whole days that run from one step past midnight to midnight are stamped at the end, as a rule.
   */
  boolean lookLikeEnds(long step) {
    return lengths[0] == 0
        && step < 86_400
        && firstClock % 86_400 == step
        && lastClock % 86_400 == 0;
  }

  private Entry entry(
      Row row,
      Stamp stamp,
      Layout layout,
      ReadOptions.@Nullable DateOrder order,
      @Nullable ZoneId local) {
    if (order == null && stamp.eitherOrder() && stamp.day() != stamp.month()) {
      throw new BadInputException(
          Fault.MALFORMED,
          Text.quote(layout.stampText(row))
              + " may start with the day or the month; say which with --dates dmy or --dates mdy");
    }
    ZoneOffset offset = stamp.offset();
    if (offset == null && local == null) {
      throw new BadInputException(
          Fault.MALFORMED,
          Text.quote(layout.stampText(row))
              + " has no UTC offset; name its zone, such as --zone Europe/Zurich");
    }
    Entry entry = new Entry();
    try {
      entry.seconds = stamp.clockSeconds(order == ReadOptions.DateOrder.MDY);
    } catch (DateTimeException e) {
      throw new BadInputException(
          Fault.INVALID_VALUE, Text.quote(layout.stampText(row)) + " is no day of the calendar");
    }
    Checks.within("the year", stamp.year(), 1971, 2150);
    firstClock = Math.min(firstClock, entry.seconds);
    lastClock = Math.max(lastClock, entry.seconds);
    if (lastClock - firstClock > MAX_SPAN_SECONDS) {
      throw new BadInputException(Fault.TOO_LARGE, "the file passes the limit of 11 years");
    }
    entry.placed = offset != null;
    entry.seconds -= offset == null ? 0 : offset.getTotalSeconds();
    entry.line = (int) row.line();
    entry.length = stamp.lengthSeconds();
    hasHour24 |= stamp.second() == 86_400;
    firstZone = firstZone != null ? firstZone : offset != null ? offset : local;
    return entry;
  }

  private void place(ZoneId local) {
    long falls =
        IntStream.range(1, entries.size())
            .filter(i -> entries.get(i).seconds < entries.get(i - 1).seconds)
            .count();
    long rises =
        IntStream.range(1, entries.size())
            .filter(i -> entries.get(i).seconds > entries.get(i - 1).seconds)
            .count();
    if (falls > rises) {
      Collections.reverse(entries);
    }
    boolean ordered = Math.min(falls, rises) <= 2 + entries.size() / 10;
    ZoneRules rules = local.getRules();
    Map<ZoneOffsetTransition, List<Entry>> twice = new HashMap<>();
    for (Entry entry : entries) {
      if (entry.placed) {
        continue;
      }
      LocalDateTime clock = LocalDateTime.ofEpochSecond(entry.seconds, 0, ZoneOffset.UTC);
      ZoneOffsetTransition change = rules.getTransition(clock);
      // An interval that ends as the clocks change may be stamped by either clock.
      ZoneOffsetTransition justBefore =
          stampsAreEnds ? rules.getTransition(clock.minusSeconds(1)) : null;
      change = change == null && justBefore != null && justBefore.isOverlap() ? justBefore : change;
      if (change != null && change.isOverlap()) {
        twice.computeIfAbsent(change, unused -> new ArrayList<>()).add(entry);
      } else if (change == null || (stampsAreEnds && justBefore == null)) {
        entry.seconds -= rules.getOffset(clock).getTotalSeconds();
        entry.placed = true;
      } else if (!Double.isNaN(entry.value)) {
        throw new BadInputException(
            Fault.WRONG_TIME,
            "line %s: the clocks of %s skip %s; if the file keeps winter time, give an offset such as --zone %s"
                .formatted(entry.line, local, clock, change.getOffsetBefore()));
      }
    }
    twice.forEach((change, group) -> placeRepeatedHour(change, group, ordered));
    entries.removeIf(entry -> !entry.placed);
    Checks.require(!entries.isEmpty(), "has no rows of data");
  }

  /** Only the order of the rows tells the two hours apart. */
  private static void placeRepeatedHour(
      ZoneOffsetTransition change, List<Entry> group, boolean ordered) {
    Checks.require(
        ordered || group.stream().map(entry -> entry.value).distinct().count() == 1,
        "line %s: the hour from %s occurs twice, and the rows are not in order of time; sort them, or add UTC offsets"
            .formatted(group.get(0).line, change.getDateTimeAfter()));
    Map<Long, Long> total =
        group.stream()
            .collect(Collectors.groupingBy(entry -> entry.seconds, Collectors.counting()));
    Map<Long, Long> seen = new HashMap<>();
    long hourEnd = change.getDateTimeBefore().toEpochSecond(ZoneOffset.UTC);
    long previous = Long.MIN_VALUE;
    boolean wentBack = false;
    for (Entry entry : group) {
      wentBack |= entry.seconds < previous;
      previous = entry.seconds;
      long count = total.getOrDefault(entry.seconds, 1L);
      boolean later =
          count == 1
              ? wentBack || entry.seconds == hourEnd
              : 2 * seen.merge(entry.seconds, 1L, Long::sum) > count + count % 2;
      entry.seconds -=
          (later ? change.getOffsetAfter() : change.getOffsetBefore()).getTotalSeconds();
      entry.placed = true;
    }
  }

  /** In a log of changes, the last change within a second stands. */
  private List<Entry> distinct(boolean logsChanges) {
    entries.sort(Comparator.comparingLong(entry -> entry.seconds));
    List<Entry> kept = new ArrayList<>();
    for (Entry entry : entries) {
      Entry last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
      if (last == null || last.seconds != entry.seconds) {
        kept.add(entry);
      } else if (Double.isNaN(last.value) || logsChanges) {
        last.value = entry.value;
      } else if (!Double.isNaN(entry.value) && entry.value != last.value) {
        throw new BadInputException(
            Fault.INVALID_VALUE,
            "line %s: repeats the time of line %s with another value"
                .formatted(entry.line, last.line));
      }
    }
    return kept;
  }
}
