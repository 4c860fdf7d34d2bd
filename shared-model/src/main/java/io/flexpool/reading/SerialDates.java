package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.Numerals;
import io.flexpool.table.Row;
import io.flexpool.table.RowSource;
import io.flexpool.table.Stamp;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Spells out times that a spreadsheet has left as numbers: days since 30 December 1899, with the
 * time of day as their fraction. Only a column whose title speaks of a time is taken so.
 */
final class SerialDates {
  private static final int HEAD_ROWS = 300;
  private static final int ROWS_COMPARED = 10;
  private static final int DAY = 86_400;
  private static final LocalDateTime EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);

  /** From 1982 to 2091. */
  private static final Pattern SERIAL = Pattern.compile("[3-6]\\d{4}([.,]\\d{1,20})?");

  private static final Pattern FRACTION =
      Pattern.compile("0([.,]\\d{1,20})?|1([.,]0{1,20})?|\\d[.,]\\d{1,20}[eE]-0?\\d");
  private static final Pattern DATE_TITLE =
      Pattern.compile("(?iu).*(date|datum|dato|fecha)(?!d).*|data|day|tag|dag|jour|giorno");
  private static final Pattern TIME_TITLE =
      Pattern.compile(
          "(?iu).*(time|zeit|tijd|horodat|heure).*|(tid|tidspunkt|ora|hora|aika|start|end|ende|from|to|von|bis|van|tot|fra|til)(\\W.*)?");

  private final long headerLine;

  /** The most decimals that each column has. */
  private final Map<Integer, Integer> decimals = new HashMap<>();

  private SerialDates(long headerLine) {
    this.headerLine = headerLine;
  }

  static RowSource spelledOut(RowSource rows) {
    List<Row> head = rows.first(HEAD_ROWS);
    for (int i = 1; i < head.size(); i++) {
      Row first = head.get(i);
      if (first.cells().stream().anyMatch(cell -> SERIAL.matcher(cell).matches())) {
        if (first.cells().stream()
            .anyMatch(
                cell ->
                    !Numerals.isNumber(cell.replace(".", "x"))
                        && !SERIAL.matcher(cell).matches()
                        && Stamp.parse(cell).isPresent())) {
          return rows;
        }
        // A row of units may stand between names and data.
        for (Row header : head.subList(Math.max(i - 2, 0), i)) {
          SerialDates dates = new SerialDates(header.line());
          if (dates.findColumns(header, head.subList(i, head.size()))) {
            return goOn -> rows.scan(row -> goOn.test(dates.rewrite(row)));
          }
        }
      }
    }
    return rows;
  }

  private boolean findColumns(Row header, List<Row> data) {
    boolean hasDate = false;
    for (int column = 0; column < header.cells().size(); column++) {
      int index = column;
      boolean saysDate = DATE_TITLE.matcher(header.cell(column)).matches();
      if (!saysDate && !TIME_TITLE.matcher(header.cell(column)).matches()) {
        continue;
      }
      List<String> cells =
          data.stream().map(row -> row.cell(index)).filter(Numerals::isNumber).toList();
      int most = cells.stream().mapToInt(SerialDates::decimalsOf).max().orElse(0);
      // Whole numbers under "time" are more likely seconds.
      if (all(cells, SERIAL) && (saysDate || most > 0) && followClosely(cells)) {
        decimals.put(column, most);
        hasDate = true;
      } else if (all(cells, FRACTION) && most > 0 && hasDate) {
        decimals.put(column, most);
      }
    }
    return hasDate;
  }

  private static boolean all(List<String> cells, Pattern form) {
    return !cells.isEmpty()
        && cells.stream().limit(ROWS_COMPARED).allMatch(cell -> form.matcher(cell).matches());
  }

  private static boolean followClosely(List<String> cells) {
    return cells.size() < 2 || Math.abs(number(cells.get(1)) - number(cells.get(0))) <= 31;
  }

  private Row rewrite(Row row) {
    if (row.line() <= headerLine) {
      return row;
    }
    List<String> cells = new ArrayList<>(row.cells());
    decimals.forEach(
        (column, most) -> {
          String cell = row.cell(column);
          if (SERIAL.matcher(cell).matches()) {
            LocalDateTime time = EPOCH.plusSeconds(seconds(row, cell, most));
            cells.set(
                column,
                (most == 0 && decimalsOf(cell) == 0 ? time.toLocalDate() : time).toString());
          } else if (FRACTION.matcher(cell).matches() && number(cell) <= 1) {
            long second = seconds(row, cell, most);
            cells.set(column, second == DAY ? "24:00" : LocalTime.ofSecondOfDay(second).toString());
          }
        });
    return new Row(row.line(), cells);
  }

  /** A rounded number stands for the round time that it is nearest to. */
  private static long seconds(Row row, String cell, int most) {
    double exact = number(cell) * DAY;
    int digits = Math.max(most, decimalsOf(cell));
    double error = digits < 3 ? 0.001 : Math.max(DAY / Math.pow(10, digits) / 2, 1) + 0.001;
    for (int step : digits < 3 ? List.of(DAY / 4) : digits == 3 ? List.of(300) : List.of(60, 1)) {
      long round = Math.round(exact / step) * step;
      if (Math.abs(round - exact) <= error) {
        return round;
      }
    }
    throw new BadInputException(
            Fault.MALFORMED,
            Text.quote(cell)
                + " is a spreadsheet's date with too few decimals to give the time; format the"
                + " column as a date and a time, and save it again")
        .in("line " + row.line());
  }

  private static int decimalsOf(String cell) {
    return cell.replaceFirst("^\\d*[.,]?", "").replaceFirst("0+$", "").length();
  }

  private static double number(String cell) {
    return Double.parseDouble(cell.replace(',', '.'));
  }
}
