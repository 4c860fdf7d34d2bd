package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One column's values, put in order of time through the clock changes. */
final class Readings {
  /** Enough for the position of any row. */
  private static final int ROW_BITS = 21;

  final long[] seconds;
  final double[] values;

  /** Of each row's range, or 0. */
  final int[] lengths;

  /** Keeps no reference to {@code cells}. */
  Readings(Cells cells, boolean stampsAreEnds) {
    long[] placed = cells.times.seconds.clone();
    int[] rows = place(cells, placed, stampsAreEnds);
    Checks.require(rows.length > 0, "has no rows of data");
    int[] kept = distinct(cells, placed, sorted(rows, placed));
    seconds = Arrays.stream(kept).mapToLong(row -> placed[row]).toArray();
    values = Arrays.stream(kept).mapToDouble(row -> cells.values[row]).toArray();
    lengths = Arrays.stream(kept).map(row -> cells.times.lengths[row]).toArray();
  }

  /** Turns local times into epoch seconds, and returns the rows that have one, oldest first. */
  private static int[] place(Cells cells, long[] seconds, boolean stampsAreEnds) {
    int count = seconds.length;
    ZoneId local = cells.times.local;
    if (local == null) {
      return IntStream.range(0, count).toArray();
    }
    long falls = IntStream.range(1, count).filter(i -> seconds[i] < seconds[i - 1]).count();
    long rises = IntStream.range(1, count).filter(i -> seconds[i] > seconds[i - 1]).count();
    ZoneRules rules = local.getRules();
    Map<ZoneOffsetTransition, List<Integer>> twice = new HashMap<>();
    int[] rows = new int[count];
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = falls > rises ? count - 1 - i : i;
      rows[kept++] = row;
      if (cells.times.placed.get(row)) {
        continue;
      }
      LocalDateTime clock = LocalDateTime.ofEpochSecond(seconds[row], 0, ZoneOffset.UTC);
      ZoneOffsetTransition change = rules.getTransition(clock);
      // An interval that ends as the clocks change may be stamped by either clock.
      ZoneOffsetTransition justBefore =
          stampsAreEnds ? rules.getTransition(clock.minusSeconds(1)) : null;
      change = change == null && justBefore != null && justBefore.isOverlap() ? justBefore : change;
      if (change != null && change.isOverlap()) {
        twice.computeIfAbsent(change, unused -> new ArrayList<>()).add(row);
      } else if (change == null || (stampsAreEnds && justBefore == null)) {
        seconds[row] -= rules.getOffset(clock).getTotalSeconds();
      } else if (Double.isNaN(cells.values[row])) {
        kept--;
      } else {
        throw new BadInputException(
            Fault.WRONG_TIME,
            "%s: the clocks of %s skip %s. If the file follows them, empty that time's value. If it keeps winter time all year, %s"
                .formatted(
                    place(cells, row),
                    local,
                    clock,
                    cells.column.sheet.table.layout.zone().isPresent()
                        ? "write UTC" + change.getOffsetBefore() + " in the header of its times"
                        : "give --zone " + change.getOffsetBefore()));
      }
    }
    boolean ordered = Math.min(falls, rises) <= 2 + count / 10;
    twice.forEach(
        (change, group) -> {
          Checks.require(
              ordered || group.stream().map(row -> cells.values[row]).distinct().count() == 1,
              "%s: the hour from %s occurs twice, and the rows are not in order of time; sort them, or add UTC offsets"
                  .formatted(place(cells, group.get(0)), change.getDateTimeAfter()));
          placeRepeatedHour(change, group, seconds);
        });
    return kept == count ? rows : Arrays.copyOf(rows, kept);
  }

  /** Only the order of the rows tells the two hours apart. */
  private static void placeRepeatedHour(
      ZoneOffsetTransition change, List<Integer> rows, long[] seconds) {
    Map<Long, Long> total =
        rows.stream().collect(Collectors.groupingBy(row -> seconds[row], Collectors.counting()));
    Map<Long, Long> seen = new HashMap<>();
    long hourEnd = change.getDateTimeBefore().toEpochSecond(ZoneOffset.UTC);
    long previous = Long.MIN_VALUE;
    boolean wentBack = false;
    for (int row : rows) {
      long clock = seconds[row];
      wentBack |= clock < previous;
      previous = clock;
      long count = total.getOrDefault(clock, 1L);
      boolean later =
          count == 1
              ? wentBack || clock == hourEnd
              : 2 * seen.merge(clock, 1L, Long::sum) > count + count % 2;
      seconds[row] -=
          (later ? change.getOffsetAfter() : change.getOffsetBefore()).getTotalSeconds();
    }
  }

  /** Rows of one time keep their order. */
  private static int[] sorted(int[] rows, long[] seconds) {
    long[] keys = new long[rows.length];
    Arrays.setAll(keys, i -> (seconds[rows[i]] << ROW_BITS) | i);
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> rows[(int) (key & ((1 << ROW_BITS) - 1))]).toArray();
  }

  /** One row for each time. In a log of changes, the last change within a second stands. */
  private static int[] distinct(Cells cells, long[] seconds, int[] rows) {
    int kept = 0;
    for (int row : rows) {
      int last = kept == 0 ? -1 : rows[kept - 1];
      if (last < 0 || seconds[last] != seconds[row]) {
        rows[kept++] = row;
      } else if (Double.isNaN(cells.values[last]) || cells.column.sheet.registers.logsChanges) {
        rows[kept - 1] = row;
      } else if (!Double.isNaN(cells.values[row]) && cells.values[row] != cells.values[last]) {
        throw new BadInputException(
            Fault.INVALID_VALUE,
            "%s: repeats the time of %s with another value"
                .formatted(place(cells, row), place(cells, last)));
      }
    }
    return kept == rows.length ? rows : Arrays.copyOf(rows, kept);
  }

  private static String place(Cells cells, int row) {
    return cells.column.sheet.table.place(cells.times.lines[row]);
  }
}
