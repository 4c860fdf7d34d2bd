package io.flexpool.table;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Where a table's data start, which columns hold the time, and what the others are called. */
public final class Layout {
  private static final int HEAD_ROWS = 300;
  private static final Pattern END =
      Pattern.compile("(?<![a-z])(end|ende|ending|until|to|bis|fin)(?![a-z])");
  private static final Pattern UTC =
      Pattern.compile(
          "(?<![a-z])(?:utc|gmt)(?: ?([-+](?:0?\\d|1[0-4])(?::[0-5]\\d)?)(?![\\d:]))?(?![a-z])");
  private static final Pattern CENTRAL_EUROPE =
      Pattern.compile("(?<![a-z])(cet|cest|mez|mesz)(?![a-z])");

  private final List<Row> head;
  private final int dateColumn;
  private final int firstData;
  private final List<Integer> timeColumns = new ArrayList<>();
  private final List<Row> header = new ArrayList<>();

  /** {@code isUnit} tells a row of units, which belongs to the names above it. */
  public Layout(RowSource rows, Predicate<String> isUnit) {
    head = rows.first(HEAD_ROWS);
    int width = head.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    // A count in the billions is an epoch stamp only if no column spells out a date.
    int[] score = new int[width];
    for (Row row : head) {
      for (int column = 0; column < row.cells().size(); column++) {
        score[column] +=
            !hasStamp(row, column) ? 0 : row.cell(column).matches("[\\d]+([.,]\\d+)?") ? 1 : 3;
      }
    }
    int best = Arrays.stream(score).max().orElse(0);
    if (best == 0) {
      throw new BadInputException(
          Fault.MISSING_DATA,
          "has no rows of data with a time such as 2026-01-22 06:00 or 22.01.2026 06:00");
    }
    dateColumn =
        IntStream.range(0, width)
            .filter(column -> score[column] >= 0.8 * best)
            .findFirst()
            .orElseThrow();
    int first =
        IntStream.range(0, head.size())
            .filter(i -> hasStamp(head.get(i), dateColumn) && holdsValue(head.get(i)))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        Fault.MISSING_DATA, "has times, but no rows of numbers beside them"));
    while (first > 0 && hasStamp(head.get(first - 1), dateColumn)) {
      first--;
    }
    firstData = first;
    findHeader(isUnit);
    findTimeColumns();
  }

  public long firstLine() {
    return head.get(firstData).line();
  }

  public int width() {
    return (header.isEmpty() ? head.stream() : header.stream())
        .mapToInt(row -> row.cells().size())
        .max()
        .orElse(0);
  }

  /** A column's header cells from top to bottom, such as its name and its unit. */
  public List<String> titles(int column) {
    return header.stream()
        .map(row -> row.cell(column).replaceAll("\\s+", " "))
        .filter(cell -> !cell.isEmpty())
        .toList();
  }

  /** The columns without times. */
  public List<Integer> otherColumns() {
    return IntStream.range(0, width())
        .filter(column -> column != dateColumn && !timeColumns.contains(column))
        .boxed()
        .toList();
  }

  /** Whether a column starts with words, as a status or a name does. */
  public boolean holdsText(int column) {
    List<String> cells =
        head.subList(firstData, head.size()).stream()
            .filter(row -> hasStamp(row, dateColumn))
            .map(row -> row.cell(column))
            .filter(cell -> !Numerals.isMissing(cell))
            .toList();
    return !cells.isEmpty() && cells.stream().noneMatch(Numerals::isNumber);
  }

  public boolean repeatsHeader(Row row) {
    return header.stream().anyMatch(each -> each.cells().equals(row.cells()));
  }

  /** The row's time, put together from its columns. */
  public String stampText(Row row) {
    String text = row.cell(dateColumn);
    for (int column : timeColumns) {
      String cell = row.cell(column);
      text +=
          column == timeColumns.get(0)
                  && !text.contains(":")
                  && !Numerals.isNumber(text.replace('.', 'x'))
              ? " " + Stamp.spaced(cell)
              : " - " + cell;
    }
    return text;
  }

  public boolean saysStampsAreEnds() {
    return END.matcher(timeTitles()).find();
  }

  /** The zone that the header names, or the offset in the lines above an Open-Meteo table. */
  public Optional<ZoneId> zone() {
    Matcher utc = UTC.matcher(timeTitles());
    if (utc.find()) {
      return Optional.of(
          utc.group(1) == null
              ? ZoneOffset.UTC
              : ZoneOffset.of(utc.group(1).replaceFirst("^(.)(\\d:)", "$10$2")));
    }
    if (CENTRAL_EUROPE.matcher(timeTitles()).find()) {
      return Optional.of(ZoneId.of("CET"));
    }
    for (int i = 0; i + 1 < firstData; i++) {
      String seconds = head.get(i + 1).cell(head.get(i).cells().indexOf("utc_offset_seconds"));
      if (seconds.matches("-?[0-5]?\\d{1,4}")) {
        return Optional.of(ZoneOffset.ofTotalSeconds(Integer.parseInt(seconds)));
      }
    }
    return Optional.empty();
  }

  private String timeTitles() {
    return IntStream.concat(
            IntStream.of(dateColumn),
            timeColumns.stream().limit(hasClock() ? 0 : 1).mapToInt(i -> i))
        .mapToObj(column -> String.join(" ", titles(column)))
        .collect(Collectors.joining(" "))
        .toLowerCase(Locale.ROOT);
  }

  private boolean hasClock() {
    return head.subList(firstData, head.size()).stream()
        .anyMatch(
            row ->
                Stamp.parse(row.cell(dateColumn)).filter(stamp -> stamp.second() >= 0).isPresent());
  }

  private void findHeader(Predicate<String> isUnit) {
    if (firstData == 0) {
      return;
    }
    Row last = head.get(firstData - 1);
    if (last.cell(dateColumn).matches("\\d.*") && holdsValue(last)) {
      throw notATime(last, last.cell(dateColumn));
    }
    if (last.cells().size() < 2) {
      return;
    }
    Row above = firstData > 1 ? head.get(firstData - 2) : new Row(0, List.of());
    if (above.cells().size() >= last.cells().size() && last.cells().stream().anyMatch(isUnit)) {
      header.add(above);
    }
    header.add(last);
  }

  /** A time of day beside a date, and the end of a range. */
  private void findTimeColumns() {
    Row row = head.get(firstData);
    boolean complete = hasClock();
    for (int column = 0; column < row.cells().size(); column++) {
      boolean isEnd = END.matcher(String.join(" ", titles(column)).toLowerCase(Locale.ROOT)).find();
      boolean isClock = Stamp.isTimeOfDay(row.cell(column));
      if (column != dateColumn && !complete && isClock) {
        timeColumns.add(column);
        complete = true;
      } else if (column != dateColumn
          && complete
          && isEnd
          && (isClock || (row.cell(column).contains(":") && hasStamp(row, column)))) {
        timeColumns.add(column);
        return;
      }
    }
  }

  public static BadInputException notATime(Row row, String text) {
    return new BadInputException(
            Fault.MALFORMED, Text.quote(text) + " is not a time such as 2026-01-22 06:00")
        .in("line " + row.line());
  }

  private boolean holdsValue(Row row) {
    return IntStream.range(0, row.cells().size())
        .anyMatch(column -> column != dateColumn && Numerals.isNumber(row.cell(column)));
  }

  private static boolean hasStamp(Row row, int column) {
    return Stamp.parse(row.cell(column)).isPresent();
  }
}
