package io.flexpool.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;

/** The rows above a table's data that name its columns. */
final class Header {
  private static final int MAX_ROWS_ABOVE = 8;

  private final List<Row> rows = new ArrayList<>();
  private final List<Row> above = new ArrayList<>();

  /** {@code before} are the rows before the data; {@code values} the columns that hold numbers. */
  Header(List<Row> before, List<Integer> values, Predicate<String> isUnit) {
    int at = before.size() - 1;
    if (at < 0 || before.get(at).cells().size() < 2) {
      return;
    }
    Row last = before.get(at--);
    rows.add(last);
    if (at >= 0
        && before.get(at).cells().size() >= last.cells().size()
        && last.cells().stream().anyMatch(isUnit)) {
      rows.add(0, before.get(at--));
    }
    for (int stop = Math.max(at - MAX_ROWS_ABOVE, -1); at > stop; at--) {
      Row row = before.get(at);
      if (row.cells().size() < 2 || row.cell(0).startsWith("#")) {
        break;
      }
      // Where columns are called alike, their names stand further up.
      boolean tellsApart =
          row.cells().size() <= width()
              && distinct(values, i -> row.cell(i) + titles(i)) > distinct(values, this::titles);
      (tellsApart ? rows : above).add(0, row);
    }
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  int width() {
    return rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
  }

  List<String> titles(int column) {
    return cells(rows, column);
  }

  List<String> textsAbove(int column) {
    return cells(above, column);
  }

  /** A column's titles as one text in lower case, with its words apart. */
  String words(int column) {
    return String.join(" ", titles(column))
        .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
        .toLowerCase(Locale.ROOT);
  }

  boolean isRepeatedBy(Row row) {
    return rows.stream().anyMatch(each -> each.cells().equals(row.cells()));
  }

  private static List<String> cells(List<Row> rows, int column) {
    return rows.stream()
        .map(row -> row.cell(column).replaceAll("\\s+", " "))
        .filter(cell -> !cell.isEmpty())
        .toList();
  }

  private static long distinct(List<Integer> columns, Function<Integer, Object> name) {
    return columns.stream().map(name).distinct().count();
  }
}
