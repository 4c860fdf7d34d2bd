package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Unit;
import io.flexpool.table.FileContent;
import io.flexpool.table.Layout;
import io.flexpool.table.Numerals;
import io.flexpool.table.Row;
import io.flexpool.table.RowSource;
import io.flexpool.table.Stamp;
import io.flexpool.table.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A file's rows of data, each with its time. */
final class Table {
  private static final int MAX_SIDE_BY_SIDE = 20;
  private static final Pattern BROKEN_TIME = Pattern.compile("(?s)(?=\\d).*\\d\\d[-.:/]\\d.*");
  private static final Pattern DATED =
      Pattern.compile("(?<!\\d)(19|20)\\d\\d\\D+\\d|\\d\\D+(19|20)\\d\\d(?!\\d)");
  private static final Pattern FOOTER =
      Pattern.compile(
          "(?iu)(?<!\\p{L})(sum(me)?|total|gesamt\\p{L}*|max\\p{L}*|min\\p{L}*|mittel\\p{L}*|mean|average"
              + "|peak|export\\p{L}*|created|generated|erstellt|stand|period|zeitraum|copyright|source|quelle)(?!\\p{L})|©");

  /** Enough for any file's lines. A joined table has the number of a row's file above them. */
  private static final int LINE_BITS = 21;

  final String file;
  final Layout layout;
  final PlainTable source;
  private final char separator;

  /** Empty unless it is joined from several files. */
  private final List<Part> parts;

  /** One file of a joined table, and the times for which a later file stands instead. */
  record Part(Table table, Predicate<Stamp> isReplaced) {}

  private Table(String file, PlainTable source, char separator) {
    this.file = file;
    this.source = source;
    this.separator = separator;
    parts = List.of();
    layout =
        new Layout(
            source.rows(), cell -> Unit.named(cell).isPresent() || cell.matches("\\[?[-€£$]]?"));
  }

  /** Their headers must be alike. */
  Table(List<Part> parts) {
    Table first = parts.get(0).table;
    this.file = first.file;
    this.source = first.source;
    this.separator = first.separator;
    this.layout = first.layout;
    this.parts = parts;
  }

  /** Several, where a file holds tables with times of their own. */
  static List<Table> in(FileContent content, ReadOptions options) {
    FileContent text = Workbook.convert(content);
    char separator = Tables.separator(text);
    return PlainTable.of(text, options).stream()
        .flatMap(source -> new Table(content.name(), source, separator).sideBySide().stream())
        .toList();
  }

  private List<Table> sideBySide() {
    List<Integer> starts = layout.dateColumnsAlike();
    if (starts.size() == 1 || hasOneTime(starts)) {
      return List.of(this);
    }
    Checks.length("the list of tables side by side", starts.size(), 1, MAX_SIDE_BY_SIDE);
    return IntStream.range(0, starts.size())
        .mapToObj(
            i ->
                columns(
                    i == 0 ? 0 : starts.get(i),
                    i + 1 < starts.size() ? starts.get(i + 1) : Integer.MAX_VALUE))
        .toList();
  }

  Numerals numerals(ReadOptions options) {
    return new Numerals(
        separator, source.isSelfDescribing() ? Numerals.Mark.POINT : options.decimal());
  }

  boolean isJoined() {
    return !parts.isEmpty();
  }

  /** Where a row stands, for a refusal. */
  String place(long line) {
    return isJoined()
        ? "line "
            + (line & ((1 << LINE_BITS) - 1))
            + " of "
            + parts.get((int) (line >> LINE_BITS)).table.file
        : "line " + line;
  }

  /**
   * Hands over rows until {@code goOn} answers false. Footers are left out, but a row of numbers
   * with a bad time is never dropped in silence.
   */
  void scan(BiPredicate<Row, Stamp> goOn) {
    if (!isJoined()) {
      scanOwn(goOn);
      return;
    }
    boolean[] more = {true};
    for (int i = 0; i < parts.size() && more[0]; i++) {
      Part part = parts.get(i);
      long above = (long) i << LINE_BITS;
      try {
        part.table.scanOwn(
            (row, stamp) -> {
              more[0] =
                  part.isReplaced.test(stamp)
                      || goOn.test(new Row(above + row.line(), row.cells()), stamp);
              return more[0];
            });
      } catch (BadInputException e) {
        throw e.in(part.table.file);
      }
    }
  }

  private void scanOwn(BiPredicate<Row, Stamp> goOn) {
    int width = layout.width();
    List<Row> pending = new ArrayList<>();
    source
        .rows()
        .scan(
            row -> {
              if (row.line() < layout.firstLine() || row.cell(0).startsWith("#")) {
                return true;
              }
              Optional<Stamp> stamp = Stamp.parse(layout.stampText(row));
              if (stamp.isEmpty()) {
                if (mayBeData(row) && pending.isEmpty()) {
                  pending.add(row);
                }
                return true;
              }
              if (!pending.isEmpty()) {
                throw Layout.notATime(pending.get(0), layout.stampText(pending.get(0)));
              }
              try {
                if (row.cells().size() > width && !layout.endsInRemark(row)) {
                  throw new BadInputException(
                      Fault.MALFORMED,
                      "has " + row.cells().size() + " fields, but the header has " + width);
                }
                return goOn.test(row, stamp.get());
              } catch (BadInputException e) {
                throw e.in("line " + row.line());
              }
            });
  }

  /** Of a row without a time. One that was surely meant to have a time is refused. */
  private boolean mayBeData(Row row) {
    if (row.cells().size() < 2
        || row.cells().stream().noneMatch(layout::isValue)
        || layout.repeatsHeader(row)) {
      return false;
    }
    String text = layout.stampText(row);
    // A comma after the weekday tears a time in two.
    boolean isTorn =
        Stamp.parse(text + ", " + row.cell(1)).filter(it -> it.second() >= 0).isPresent();
    if (BROKEN_TIME.matcher(text).matches()
        || (text.length() <= 120
            && (isTorn || DATED.matcher(text).find())
            && !FOOTER.matcher(text).find())) {
      throw Layout.notATime(row, text);
    }
    return true;
  }

  private boolean hasOneTime(List<Integer> dateColumns) {
    boolean[] same = {true};
    source
        .rows()
        .scan(
            row -> {
              same[0] =
                  row.line() < layout.firstLine()
                      || dateColumns.stream().map(row::cell).distinct().count() == 1;
              return same[0];
            });
    return same[0];
  }

  /** Other columns are emptied, so that these keep their positions. */
  private Table columns(int from, int to) {
    RowSource rows =
        goOn ->
            source
                .rows()
                .scan(
                    row -> {
                      int end = Math.min(to, row.cells().size());
                      while (end > from && row.cell(end - 1).isEmpty()) {
                        end--;
                      }
                      return end <= from
                          || goOn.test(
                              new Row(
                                  row.line(),
                                  IntStream.range(0, end)
                                      .mapToObj(i -> i < from ? "" : row.cell(i))
                                      .toList()));
                    });
    return new Table(file, source.with(rows), separator);
  }
}
