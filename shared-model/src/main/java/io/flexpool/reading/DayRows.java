package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.series.ReadOptions;
import io.flexpool.table.Numerals;
import io.flexpool.table.Row;
import io.flexpool.table.RowSource;
import io.flexpool.table.Stamp;
import io.flexpool.table.Tables;
import io.flexpool.table.internal.Midnight;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Unfolds a table with a row for each day and a column for each time, or the other way round, into
 * one row for each time.
 */
final class DayRows {
  private static final int HEAD_ROWS = 320;
  private static final int DAY = 86_400;

  private final Row header;
  private final DayTitles titles;
  private final int dateColumn;
  private final @Nullable ZoneId zone;
  private final boolean monthFirst;

  /** Those that name a meter, a direction or a unit. A day's sum is no part of any time's row. */
  private final List<Integer> nameColumns;

  private DayRows(
      Row header, DayTitles titles, List<Row> data, int dateColumn, ReadOptions options) {
    this.header = header;
    this.titles = titles;
    this.dateColumn = dateColumn;
    this.zone = options.zone();
    this.monthFirst =
        options.dates() == ReadOptions.DateOrder.MDY
            || (options.dates() == null
                && data.stream()
                    .flatMap(row -> Stamp.parse(row.cell(dateColumn)).stream())
                    .anyMatch(stamp -> stamp.month() > 12));
    Row first = data.get(0);
    nameColumns =
        IntStream.range(0, header.cells().size())
            .filter(column -> column != dateColumn && !titles.times().containsKey(column))
            .filter(
                column ->
                    first.cell(column).matches("(?s)\\d{8,}|.*\\p{L}.*")
                        && !Numerals.isMissing(first.cell(column)))
            .boxed()
            .toList();
  }

  /** Any other table is passed through. */
  static RowSource unfolded(RowSource rows, ReadOptions options) {
    List<Row> head = rows.first(HEAD_ROWS);
    return ofRows(rows, head, options)
        .or(
            () ->
                turned(head)
                    .flatMap(
                        days ->
                            ofRows(
                                PlainTable.ofRows(days, OptionalLong.empty()).rows(),
                                days,
                                options)))
        .orElse(rows);
  }

  private static Optional<RowSource> ofRows(RowSource rows, List<Row> head, ReadOptions options) {
    for (int i = 1; i < head.size(); i++) {
      Row first = head.get(i);
      OptionalInt dated =
          IntStream.range(0, first.cells().size())
              .filter(column -> dateIn(first.cell(column)).isPresent())
              .findFirst();
      if (dated.isEmpty()
          || first.cells().size() < 5
          || hasTimesOfDay(head.subList(i, head.size()), dated.getAsInt())) {
        continue;
      }
      // A row of units may stand between names and data.
      for (int above = i - 1; above >= Math.max(i - 2, 0); above--) {
        Row header = head.get(above);
        Optional<DayTitles> titles = DayTitles.of(header);
        if (titles.isPresent()) {
          DayRows days =
              new DayRows(
                  header, titles.get(), head.subList(i, head.size()), dated.getAsInt(), options);
          String unit =
              above == i - 1
                  ? ""
                  : head.get(i - 1).cell(Collections.min(titles.get().times().keySet()));
          return Optional.of(goOn -> days.scan(rows, first.line(), unit, goOn));
        }
      }
      break;
    }
    return Optional.empty();
  }

  private static boolean hasTimesOfDay(List<Row> data, int dateColumn) {
    return data.get(0).cells().stream().anyMatch(Stamp::isTimeOfDay)
        || data.stream()
            .limit(3)
            .anyMatch(
                row ->
                    Stamp.parse(row.cell(dateColumn))
                        .filter(stamp -> stamp.second() > 0)
                        .isPresent());
  }

  /** The rows of a table whose header has the dates. It is short, since a day has few times. */
  private static Optional<List<Row>> turned(List<Row> head) {
    for (int i = 0; i + 4 < head.size() && head.size() < HEAD_ROWS; i++) {
      Row dates = head.get(i);
      if (dates.cells().size() > 1
          && dateIn(dates.cell(0)).isEmpty()
          && dateIn(dates.cell(1)).isPresent()
          && head.get(i + 1).cells().stream().noneMatch(cell -> dateIn(cell).isPresent())) {
        List<Row> table = head.subList(i, head.size());
        return Optional.of(
            IntStream.range(0, dates.cells().size())
                .mapToObj(
                    column ->
                        new Row(
                            dates.line() + column,
                            table.stream().map(row -> row.cell(column)).toList()))
                .toList());
      }
    }
    return Optional.empty();
  }

  private static Optional<String> dateIn(String cell) {
    String date =
        Midnight.strip(cell).replaceFirst("^((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)$", "$1-$2-$3");
    return Stamp.parse(date)
        .filter(stamp -> stamp.second() < 0 && stamp.lengthSeconds() == 0)
        .map(unused -> date);
  }

  private void scan(RowSource rows, long firstLine, String unit, Predicate<Row> goOn) {
    int[] count = {0};
    rows.scan(
        row -> {
          if (row.line() == header.line()) {
            return goOn.test(
                row(
                    row,
                    "time " + row.cell(dateColumn).replaceAll("^[^(\\[]*", ""),
                    String.join(" ", "by time of day", titles.words(), unit)
                        .replaceAll(" +", " ")
                        .strip()));
          }
          if (row.line() < firstLine || row.cells().equals(header.cells())) {
            return row.line() >= header.line() || goOn.test(row);
          }
          Optional<String> date = dateIn(row.cell(dateColumn));
          if (date.isEmpty()) {
            return goOn.test(
                row(row, row.cell(dateColumn), row.cell(Collections.min(titles.times().keySet()))));
          }
          List<Row> times =
              BadInputException.locating("line " + row.line(), () -> timesOf(row, date.get()));
          count[0] += times.size();
          Checks.length("the list of values", count[0], 0, Tables.MAX_ROWS);
          return times.stream().allMatch(goOn);
        });
  }

  private List<Row> timesOf(Row row, String date) {
    Checks.require(
        row.cells().size() <= header.cells().size(),
        "has " + row.cells().size() + " fields, but the header has " + header.cells().size());
    List<String> values = titles.times().keySet().stream().map(row::cell).toList();
    List<String> times = new ArrayList<>(titles.times().values());
    Optional<LocalDay> changing = clockChangeOn(date);
    if (changing.isPresent() && countsElapsedTime(changing.get(), values)) {
      long step = titles.numberedSeconds();
      Instant start = changing.get().start();
      return IntStream.range(0, intervalsOf(changing.get()))
          .mapToObj(
              i ->
                  row(
                      row,
                      start.plusSeconds(i * step) + " - " + start.plusSeconds((i + 1) * step),
                      values.get(i)))
          .toList();
    }
    List<Row> rows = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < times.size(); i++) {
      String time = times.get(i);
      boolean isSpare = time.isEmpty() || !seen.add(time);
      if ((isSpare && isBlank(values.get(i)))
          || changing
              .filter(day -> isSkipped(day, time) && fillsSkippedHour(day, times, values))
              .isPresent()) {
        continue;
      }
      Checks.require(
          !time.isEmpty(),
          "has values for more than 24 hours, but the clocks do not go back on that day");
      rows.add(row(row, date + " " + time, values.get(i)));
    }
    return rows;
  }

  /** On a day of 23 or 25 hours, numbered columns may count on through the change. */
  private boolean countsElapsedTime(LocalDay day, List<String> values) {
    if (titles.numberedSeconds() == 0 || values.size() < intervalsOf(day)) {
      return false;
    }
    List<String> times = List.copyOf(titles.times().values());
    boolean leavesSkippedHour =
        IntStream.range(0, times.size())
            .anyMatch(i -> isSkipped(day, times.get(i)) && Numerals.isMissing(values.get(i)));
    return !leavesSkippedHour && values.stream().skip(intervalsOf(day)).allMatch(DayRows::isBlank);
  }

  /**
   * Some exports write zeros for the hour that spring skips. Amid other zeros, they may be real.
   */
  private boolean fillsSkippedHour(LocalDay day, List<String> times, List<String> values) {
    int[] skipped =
        IntStream.range(0, times.size()).filter(i -> isSkipped(day, times.get(i))).toArray();
    int after = skipped[skipped.length - 1] + 1;
    return Arrays.stream(skipped).allMatch(i -> isBlank(values.get(i)))
        && after < values.size()
        && !isBlank(values.get(after));
  }

  private boolean isSkipped(LocalDay day, String time) {
    int beforeEnd = titles.times().containsValue("24:00") ? 1 : 0;
    return Stamp.parse(day.date() + " " + time)
        .filter(
            stamp ->
                day.zone()
                    .getRules()
                    .getValidOffsets(
                        day.date().atStartOfDay().plusSeconds(stamp.second() - beforeEnd))
                    .isEmpty())
        .isPresent();
  }

  private int intervalsOf(LocalDay day) {
    return day.slots() * Slots.SECONDS / titles.numberedSeconds();
  }

  private Optional<LocalDay> clockChangeOn(String date) {
    try {
      LocalDate day =
          LocalDate.ofEpochDay(Stamp.parse(date).orElseThrow().clockSeconds(monthFirst) / DAY);
      return Optional.ofNullable(zone)
          .filter(
              own ->
                  Duration.between(day.atStartOfDay(own), day.plusDays(1).atStartOfDay(own))
                          .toSeconds()
                      != DAY)
          .map(own -> new LocalDay(day, own));
    } catch (DateTimeException refusedWhenItIsRead) {
      return Optional.empty();
    }
  }

  private static boolean isBlank(String cell) {
    return Numerals.isMissing(cell) || cell.matches("0+([.,]0*)?");
  }

  private Row row(Row source, String time, String value) {
    List<String> cells = new ArrayList<>(List.of(time.strip()));
    nameColumns.forEach(column -> cells.add(source.cell(column).replaceFirst("^\\d+$", "no. $0")));
    cells.add(value);
    return new Row(source.line(), cells);
  }
}
