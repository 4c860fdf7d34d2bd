package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.ReadOptions;
import io.flexpool.table.Layout;
import io.flexpool.table.Row;
import io.flexpool.table.Stamp;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The times of one register's rows, in the file's order. */
final class Timeline {
  private static final long MAX_SPAN_SECONDS = 11 * 366 * 86_400L;

  /** Epoch seconds where {@code placed}, and otherwise by the local clock. */
  final long[] seconds;

  final BitSet placed = new BitSet();
  final int[] lines;

  /** Of each row's range, or 0. */
  final int[] lengths;

  final @Nullable ZoneId local;

  private final Layout layout;
  private final ReadOptions.@Nullable DateOrder order;
  private @Nullable ZoneId firstZone;
  private int size;
  private boolean hasHour24;
  private long firstClock = Long.MAX_VALUE;
  private long lastClock = Long.MIN_VALUE;

  Timeline(Sheet sheet, int rows, ReadOptions options) {
    layout = sheet.table.layout;
    local = layout.zone().orElse(options.zone());
    order = options.dates() != null ? options.dates() : sheet.dateOrder().orElse(null);
    seconds = new long[rows];
    lines = new int[rows];
    lengths = new int[rows];
  }

  void add(Row row, Stamp stamp) {
    if (order == null && stamp.eitherOrder() && stamp.day() != stamp.month()) {
      throw refusal(
          Fault.MALFORMED,
          row,
          "may start with the day or the month; say which with --dates dmy or --dates mdy");
    }
    ZoneOffset offset = stamp.offset();
    if (offset == null && local == null) {
      throw refusal(
          Fault.MALFORMED,
          row,
          "has no UTC offset; name its zone: --zone UTC, as most weather services and databases"
              + " have it, or a local one such as --zone Europe/Zurich");
    }
    long clock;
    try {
      clock = stamp.clockSeconds(order == ReadOptions.DateOrder.MDY);
    } catch (DateTimeException e) {
      throw refusal(Fault.INVALID_VALUE, row, "is no day of the calendar");
    }
    Checks.within("the year", stamp.year(), 1971, 2150);
    firstClock = Math.min(firstClock, clock);
    lastClock = Math.max(lastClock, clock);
    if (lastClock - firstClock > MAX_SPAN_SECONDS) {
      throw new BadInputException(Fault.TOO_LARGE, "the file passes the limit of 11 years");
    }
    placed.set(size, offset != null);
    seconds[size] = clock - (offset == null ? 0 : offset.getTotalSeconds());
    lines[size] = (int) row.line();
    lengths[size++] = stamp.lengthSeconds();
    hasHour24 |= stamp.second() == 86_400;
    firstZone = firstZone != null ? firstZone : offset != null ? offset : local;
  }

  int size() {
    return size;
  }

  /** That of the file's local times, or else the offset of its first row. */
  ZoneId zone() {
    return Objects.requireNonNull(firstZone);
  }

  boolean hasRanges() {
    return lengths[0] > 0;
  }

  boolean hasHour24() {
    return hasHour24;
  }

  /** Whether every time is one such as 00:14:59. */
  boolean isOneSecondShort() {
    return Arrays.stream(seconds).allMatch(second -> (second + 1) % 300 == 0);
  }

  /** As written. */
  long firstSecondOfDay() {
    return firstClock % 86_400;
  }

  boolean endsAtMidnight() {
    return lastClock % 86_400 == 0;
  }

  private BadInputException refusal(Fault fault, Row row, String reason) {
    return new BadInputException(fault, Text.quote(layout.stampText(row)) + " " + reason);
  }
}
