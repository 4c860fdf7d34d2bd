package io.flexpool.reading;

import io.flexpool.table.Layout;
import io.flexpool.table.Numerals;
import io.flexpool.table.Row;
import io.flexpool.table.RowSource;
import io.flexpool.table.Stamp;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Puts together a time that stands in several columns of numbers: year, month, day and hour. */
final class TimeParts {
  private static final int HEAD_ROWS = 300;

  private enum Part {
    YEAR("year|yr|yyyy|yy|jahr|ann[eé]e|jaar|vuosi|år|año|anno"),
    MONTH("month|mo|mon|mm|monat|mois|maand|m|kk|kuukausi|måned|månad|mes|mese"),
    DAY("day|dy|dd|tag|jour|dag|d|pv|päivä|día|dia|giorno"),
    DAY_OF_YEAR("doy|day.of.year|yday"),
    DATE("date|datum|yyyymmdd|day|tag"),
    HOUR("(hour|hr|hh|h|stunde|std|heure|uur|h?ora)( of day| ending| beginning)?"),
    MINUTE("minutes?|min|mi|mn|mm|minuut");

    private final Pattern name;

    Part(String name) {
      this.name = Pattern.compile("(?iu)#? ?(" + name + ")( ?[(\\[].*)?");
    }
  }

  private final Row header;
  private final Map<Part, Integer> columns = new EnumMap<>(Part.class);

  private TimeParts(Row header, Row first) {
    this.header = header;
    for (int column = 0; column < header.cells().size(); column++) {
      String cell = first.cell(column);
      for (Part part : Part.values()) {
        boolean fits = part == Part.DATE ? isDate(cell) : cell.matches("\\d{1,4}(\\.0)?");
        if (fits
            && !columns.containsKey(part)
            && part.name.matcher(header.cell(column)).matches()) {
          columns.put(part, column);
          break;
        }
      }
    }
  }

  /** The time takes the place of its first part, so that every other column keeps its position. */
  static RowSource joined(RowSource rows) {
    List<Row> head = rows.first(HEAD_ROWS);
    for (int i = 0; i + 1 < head.size(); i++) {
      if (head.get(i).cells().stream().noneMatch(TimeParts::isNameOfPart)) {
        continue;
      }
      // A row of units may stand between names and data.
      for (Row first : head.subList(i + 1, Math.min(i + 3, head.size()))) {
        TimeParts parts = new TimeParts(head.get(i), first);
        if (parts.isWhole() && !parts.isSpelledOutIn(first)) {
          Row next = head.get(i + 1);
          if (!next.equals(first) && next.cells().stream().anyMatch(Numerals::isNumber)) {
            throw Layout.notATime(next, parts.time(next));
          }
          return goOn -> rows.scan(row -> goOn.test(parts.rewrite(row)));
        }
      }
    }
    return rows;
  }

  private static boolean isNameOfPart(String cell) {
    return Part.YEAR.name.matcher(cell).matches() || Part.HOUR.name.matcher(cell).matches();
  }

  private static boolean isDate(String cell) {
    return cell.matches("(19|20)\\d{6}")
        || Stamp.parse(cell).filter(it -> it.second() < 0).isPresent();
  }

  private boolean isWhole() {
    Set<Part> found = columns.keySet();
    return found.containsAll(Set.of(Part.DATE, Part.HOUR))
        || found.containsAll(Set.of(Part.YEAR, Part.MONTH, Part.DAY))
        || found.containsAll(Set.of(Part.YEAR, Part.DAY_OF_YEAR));
  }

  /** Some files have the parts beside a whole time. */
  private boolean isSpelledOutIn(Row row) {
    return row.cells().stream()
        .anyMatch(
            cell ->
                (Stamp.isTimeOfDay(cell) && columns.containsKey(Part.HOUR))
                    || Stamp.parse(cell)
                        .filter(it -> it.second() >= 0 || !columns.containsKey(Part.HOUR))
                        .isPresent());
  }

  private Row rewrite(Row row) {
    boolean isHeader = row.cells().equals(header.cells());
    int first = Collections.min(columns.values());
    if (!isHeader && (row.line() < header.line() || !row.cell(first).matches("(?s)\\d.*"))) {
      return row;
    }
    List<String> cells = new ArrayList<>(row.cells());
    columns.values().stream().filter(i -> i < cells.size()).forEach(i -> cells.set(i, ""));
    cells.set(first, isHeader ? ("time " + cell(row, Part.HOUR, "")).strip() : time(row));
    return new Row(row.line(), cells);
  }

  private String time(Row row) {
    if (!columns.containsKey(Part.HOUR)) {
      return date(row);
    }
    String hour = cell(row, Part.HOUR, "");
    String minute = cell(row, Part.MINUTE, "0");
    return date(row) + " " + hour + (minute.length() == 1 ? ":0" : ":") + minute;
  }

  private String date(Row row) {
    if (columns.containsKey(Part.DATE)) {
      return cell(row, Part.DATE, "").replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3");
    }
    String year = cell(row, Part.YEAR, "").replaceFirst("^\\d\\d$", "20$0");
    String day = cell(row, Part.DAY_OF_YEAR, "");
    if (year.matches("\\d{4}") && day.matches("\\d{1,3}")) {
      LocalDate date = LocalDate.of(Integer.parseInt(year), 1, 1).plusDays(Long.parseLong(day) - 1);
      return date.getYear() == Integer.parseInt(year) ? date.toString() : year + " day " + day;
    }
    return year + "-" + cell(row, Part.MONTH, "") + "-" + cell(row, Part.DAY, "");
  }

  private String cell(Row row, Part part, String absent) {
    Integer column = columns.get(part);
    return column == null ? absent : row.cell(column).replaceFirst("^(\\d+)\\.0$", "$1");
  }
}
