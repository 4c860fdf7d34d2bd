package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Unit;
import io.flexpool.table.Layout;
import io.flexpool.table.Row;
import io.flexpool.table.Stamp;
import io.flexpool.table.Tables;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Joins tables that hold one series for different periods, such as a file for each day. */
final class Periods {
  private final Table table;

  /** By the clock, and by each order of day and month. */
  private final LongSummaryStatistics dayFirst = new LongSummaryStatistics();

  private final LongSummaryStatistics monthFirst = new LongSummaryStatistics();
  private boolean provesMonthFirst;

  private Periods(Table table) {
    this.table = table;
    try {
      table.scan(this::see);
    } catch (BadInputException e) {
      throw e.in(table.file);
    }
  }

  /**
   * Tables with the same header whose times mostly overlap stay apart, since they are different
   * sensors'.
   */
  static List<Table> joined(List<Table> tables, ReadOptions options) {
    return tables.stream()
        .collect(Collectors.groupingBy(Periods::kindOf, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .flatMap(alike -> (alike.size() == 1 ? alike : join(alike, options)).stream())
        .toList();
  }

  /** A file's name without its folder and its endings. */
  static String labelOf(Table table) {
    return table.file.replaceAll(".*[/\\\\]|(\\.\\w{2,4})+$", "");
  }

  private static List<Object> kindOf(Table table) {
    Layout layout = table.layout;
    boolean namesItsMeter = table.source.issuedAt() != null;
    return List.of(
        layout.otherColumns(),
        IntStream.range(0, layout.width()).mapToObj(layout::titles).toList(),
        layout.zone(),
        table.source.irradianceShift(),
        namesItsMeter ? List.of() : List.of(Keywords.of(labelOf(table)), Unit.in(labelOf(table))));
  }

  private static List<Table> join(List<Table> alike, ReadOptions options) {
    List<Periods> all = alike.stream().map(Periods::new).toList();
    boolean byMonth =
        options.dates() == null
            ? all.stream().anyMatch(each -> each.provesMonthFirst)
            : options.dates() == ReadOptions.DateOrder.MDY;
    List<Span> spans =
        all.stream()
            .map(each -> new Span(each.table, byMonth ? each.monthFirst : each.dayFirst))
            .sorted(Comparator.comparingLong(span -> span.times.getMin()))
            .toList();
    boolean follow =
        IntStream.range(1, spans.size()).allMatch(i -> spans.get(i).follows(spans.get(i - 1)));
    if (!follow && alike.get(0).source.issuedAt() == null) {
      return alike;
    }
    Checks.length(
        "the list of all files' rows",
        (int)
            Math.min(
                spans.stream().mapToLong(span -> span.times.getCount()).sum(), Integer.MAX_VALUE),
        0,
        Tables.MAX_ROWS);
    return List.of(new Table(spans.stream().map(span -> span.asPart(spans)).toList()));
  }

  private boolean see(Row row, Stamp stamp) {
    provesMonthFirst |= stamp.eitherOrder() && stamp.month() > 12;
    secondsOf(stamp, false).ifPresent(dayFirst);
    secondsOf(stamp, true).ifPresent(monthFirst);
    return true;
  }

  private static OptionalLong secondsOf(Stamp stamp, boolean monthFirst) {
    try {
      return OptionalLong.of(stamp.clockSeconds(monthFirst));
    } catch (DateTimeException refusedWhenItIsRead) {
      return OptionalLong.empty();
    }
  }

  private record Span(Table table, LongSummaryStatistics times) {
    /** Exports of neighbouring periods often share some rows. */
    boolean follows(Span earlier) {
      return times.getMin() > earlier.times.getMin()
          && 2 * (earlier.times.getMax() - times.getMin())
              < Math.max(Math.min(length(), earlier.length()), 1);
    }

    long length() {
      return times.getMax() - times.getMin();
    }

    Table.Part asPart(List<Span> all) {
      List<LongSummaryStatistics> later =
          all.stream()
              .filter(
                  other ->
                      other.issuedAt().isAfter(issuedAt())
                          && other.times.getMin() <= times.getMax()
                          && other.times.getMax() >= times.getMin())
              .map(Span::times)
              .toList();
      return new Table.Part(
          table,
          stamp ->
              later.stream()
                  .anyMatch(
                      span ->
                          span.getMin() <= stamp.clockSeconds(false)
                              && stamp.clockSeconds(false) <= span.getMax()));
    }

    Instant issuedAt() {
      return Objects.requireNonNullElse(table.source.issuedAt(), Instant.EPOCH);
    }
  }
}
