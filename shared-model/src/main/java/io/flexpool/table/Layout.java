package io.flexpool.table;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.internal.Midnight;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Where a table's data start, which columns hold the time, and what the others are called. */
public final class Layout {
  private static final int HEAD_ROWS = 300;
  private static final Pattern END =
      Pattern.compile(
          "(?<![a-z])((end|eind)(e|ing|datum|date|time|zeit|zeitpunkt|tijd)?|until|to|tot|bis|fin)(?![a-z])");
  private static final Pattern START =
      Pattern.compile("(?<![a-z])((start|begin)[a-z]*|from|von|ab|van|d[eé]but)(?![a-z])");

  private static final Pattern ZONE_TITLE =
      Pattern.compile("time.?zone|zeitzone|aikavyöhyke|tidss?[oz]one?|tz");

  private final List<Row> head;
  private final Predicate<String> isUnit;
  private final int dateColumn;
  private final int firstData;
  private final List<Row> data;
  private final Header header;

  /** Whether dates have "00:00" after them, while the time of day is in another column. */
  private final boolean hasIdleMidnight;

  private final List<Integer> timeColumns = new ArrayList<>();

  /** {@code isUnit} tells a row of units, which belongs to the names above it. */
  public Layout(RowSource rows, Predicate<String> isUnit) {
    this.head = rows.first(HEAD_ROWS);
    this.isUnit = isUnit;
    dateColumn = findDateColumn();
    firstData = findFirstData();
    data =
        head.subList(firstData, head.size()).stream()
            .filter(row -> hasStamp(row, dateColumn))
            .toList();
    Row last = head.get(Math.max(firstData - 1, 0));
    if (firstData > 0 && last.cell(dateColumn).matches("\\p{Nd}.*") && holdsValue(last)) {
      throw notATime(last, last.cell(dateColumn));
    }
    header =
        new Header(
            head.subList(0, firstData),
            IntStream.range(0, widthOf(data))
                .filter(column -> column != dateColumn && holdsNumbers(column))
                .boxed()
                .toList(),
            isUnit);
    hasIdleMidnight =
        data.size() > 1
            && data.stream().allMatch(row -> Midnight.ends(row.cell(dateColumn)))
            && IntStream.range(0, widthOf(data))
                .anyMatch(
                    column ->
                        Stamp.isTimeOfDay(data.get(0).cell(column))
                            && !data.get(0).cell(column).equals(data.get(1).cell(column)));
    findTimeColumns();
  }

  public long firstLine() {
    return head.get(firstData).line();
  }

  public int width() {
    return header.isEmpty() ? widthOf(head) : header.width();
  }

  /** A column's header cells from top to bottom, such as its name and its unit. */
  public List<String> titles(int column) {
    return header.titles(column);
  }

  /** What stands above a column's titles, by which a user may also know it. */
  public List<String> textsAbove(int column) {
    return header.textsAbove(column);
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
    return !holdsNumbers(column)
        && data.stream().anyMatch(row -> !Numerals.isMissing(row.cell(column)));
  }

  /** Whether a cell is a number, with or without a unit. */
  public boolean isValue(String cell) {
    return Numerals.isNumber(cell)
        || Amount.in(cell).filter(it -> it.isMoney() || isUnit.test(it.unit())).isPresent();
  }

  /**
   * Whether all that a row has beyond the header is a remark, and no number that a separator has
   * torn apart or pushed aside.
   */
  public boolean endsInRemark(Row row) {
    int last = width() - 1;
    return row.cells().stream().skip(width()).noneMatch(cell -> cell.matches("(?s)[-+]?\\d.*"))
        && (!isValue(row.cell(last))
            || data.stream()
                .map(each -> each.cell(last))
                .allMatch(cell -> isValue(cell) || Numerals.isMissing(cell)));
  }

  /** The columns at which the time column comes again, as in tables that stand side by side. */
  public List<Integer> dateColumnsAlike() {
    String name = header.words(dateColumn).replaceAll("\\W*\\d+$", "");
    return IntStream.range(dateColumn, width())
        .filter(
            column ->
                column == dateColumn
                    || (!name.isEmpty()
                        && !timeColumns.contains(column)
                        && header.words(column).replaceAll("\\W*\\d+$", "").equals(name)
                        && holdsText(column)
                        && data.stream().anyMatch(row -> hasStamp(row, column))))
        .boxed()
        .toList();
  }

  public boolean repeatsHeader(Row row) {
    return header.isRepeatedBy(row);
  }

  /** The row's time, put together from its columns. */
  public String stampText(Row row) {
    String text = hasIdleMidnight ? Midnight.strip(row.cell(dateColumn)) : row.cell(dateColumn);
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

  public boolean saysStampsAreStarts() {
    return START.matcher(timeTitles()).find() && !saysStampsAreEnds();
  }

  /** The zone that the file states, or that its format always has. */
  public Optional<ZoneId> zone() {
    return StatedZone.of(timeTitles(), head.subList(0, firstData))
        .or(
            () ->
                otherColumns().stream()
                    .filter(column -> ZONE_TITLE.matcher(header.words(column)).matches())
                    .filter(
                        column ->
                            data.stream().allMatch(row -> row.cell(column).equalsIgnoreCase("UTC")))
                    .findFirst()
                    .map(unused -> ZoneOffset.UTC));
  }

  public static BadInputException notATime(Row row, String text) {
    return new BadInputException(
            Fault.MALFORMED, Text.quote(text) + " is not a time such as 2026-01-22 06:00")
        .in("line " + row.line());
  }

  private int findDateColumn() {
    // A count in the billions is an epoch stamp only if no column spells out a date.
    int[] score = new int[widthOf(head)];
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
    int[] dated =
        IntStream.range(0, score.length).filter(column -> score[column] >= 0.8 * best).toArray();
    // InfluxDB repeats the range of the query in each row, before the row's own time.
    return IntStream.concat(
            Arrays.stream(dated)
                .filter(column -> head.stream().anyMatch(row -> row.cell(column).equals("_time"))),
            Arrays.stream(dated).filter(column -> !isOneInstant(column)))
        .findFirst()
        .orElse(dated[0]);
  }

  private boolean isOneInstant(int column) {
    List<Stamp> stamps =
        head.stream()
            .flatMap(row -> Stamp.parse(row.cell(column)).stream())
            .distinct()
            .limit(2)
            .toList();
    return stamps.size() == 1 && stamps.get(0).second() >= 0;
  }

  private int findFirstData() {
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
    return first;
  }

  /** A time of day beside a date, and the end of a range. */
  private void findTimeColumns() {
    Row row = head.get(firstData);
    boolean complete = hasClock();
    for (int column = 0; column < row.cells().size(); column++) {
      boolean isEnd = END.matcher(header.words(column)).find();
      boolean isClock = Stamp.isTimeOfDay(row.cell(column));
      if (column != dateColumn && !complete && isClock) {
        timeColumns.add(column);
        complete = true;
      } else if (column != dateColumn
          && complete
          && isEnd
          && (isClock || (row.cell(column).contains(":") && hasStamp(row, column)))
          && (isOneInstant(dateColumn) || !isOneInstant(column))) {
        timeColumns.add(column);
        return;
      }
    }
  }

  private String timeTitles() {
    return IntStream.concat(
            IntStream.of(dateColumn),
            timeColumns.stream().limit(hasClock() ? 0 : 1).mapToInt(i -> i))
        .mapToObj(header::words)
        .collect(Collectors.joining(" "));
  }

  private boolean hasClock() {
    return !hasIdleMidnight
        && data.stream()
            .anyMatch(
                row ->
                    Stamp.parse(row.cell(dateColumn))
                        .filter(stamp -> stamp.second() >= 0)
                        .isPresent());
  }

  private boolean holdsNumbers(int column) {
    return data.stream().anyMatch(row -> isValue(row.cell(column)));
  }

  private boolean holdsValue(Row row) {
    return IntStream.range(0, row.cells().size())
        .anyMatch(column -> column != dateColumn && isValue(row.cell(column)));
  }

  private static int widthOf(List<Row> rows) {
    return rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
  }

  private static boolean hasStamp(Row row, int column) {
    return Stamp.parse(row.cell(column)).isPresent();
  }
}
