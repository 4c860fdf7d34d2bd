package io.flexpool.reading;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import io.flexpool.table.Tables;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rewrites EPW, and lays any typical year of weather on real dates. */
final class TypicalYear {
  static final int MAX_ROWS = 9000;

  private TypicalYear() {}

  static Optional<PlainTable> recogniseEpw(FileContent file, @Nullable LocalDate around) {
    String head = file.head(4096).replace("\"", "").strip().toLowerCase(Locale.ROOT);
    return head.startsWith("location") && head.contains("design conditions")
        ? Optional.of(epw(Tables.rows(file).first(MAX_ROWS), around))
        : Optional.empty();
  }

  /** Hours run from 1 to 24 in standard time, and irradiance is that of the hour before. */
  private static PlainTable epw(List<Row> rows, @Nullable LocalDate around) {
    String hours = rows.get(0).cell(8).replace(',', '.');
    Checks.require(
        hours.matches("[-+]?1?[0-4](\\.\\d{1,3})?|[-+]?\\d(\\.\\d{1,3})?"),
        "line 1: field 9 must be the hours from UTC, not " + Text.quote(hours));
    ZoneOffset offset = ZoneOffset.ofTotalSeconds(60 * (int) (Double.parseDouble(hours) * 60));
    List<Row> data = new ArrayList<>();
    for (Row row : rows) {
      if (row.cell(0).matches("\\d{4}")) {
        Checks.require(
            row.cells().size() > 15
                && String.join(" ", row.cells().subList(1, 4)).matches("\\d\\d? \\d\\d? \\d\\d?"),
            "line " + row.line() + ": is not a row of EPW");
        String day = "%s-%s-%s ".formatted(row.cell(0), row.cell(1), row.cell(2));
        // The first row also stands for midnight, or the year would lack its first hour.
        for (String hour :
            data.isEmpty() && row.cell(3).matches("0?1")
                ? List.of("0", "1")
                : List.of(row.cell(3))) {
          data.add(
              new Row(
                  row.line(),
                  List.of(
                      day + hour + ":00" + offset,
                      row.cell(6).replaceFirst("^99[.,]9$", ""),
                      row.cell(13).replaceFirst("^9999.*", ""),
                      row.cell(15).replaceFirst("^9999.*", ""))));
        }
      }
    }
    return laidAround(
        around,
        List.of(
            "time",
            "Dry bulb outdoor temperature °C",
            "Global horizontal irradiance (GHI) W/m2",
            "Diffuse horizontal irradiance (DHI) W/m2"),
        data,
        -1800);
  }

  /**
   * Its months come from different years. It is laid on the first row's, or on the three around a
   * day.
   */
  static PlainTable laidAround(
      @Nullable LocalDate around, List<String> header, List<Row> data, long shift) {
    Checks.require(
        !data.isEmpty() && data.size() <= 8785,
        "must hold the hours of one year at most, and some");
    int middle =
        around == null ? Integer.parseInt(data.get(0).cell(0).substring(0, 4)) : around.getYear();
    int reach = around == null ? 0 : 1;
    List<Row> rows = new ArrayList<>(List.of(new Row(0, header)));
    for (int year = middle - reach; year <= middle + reach; year++) {
      for (Row row :
          data.subList(
              year > middle - reach && data.size() > 1 && data.get(0).line() == data.get(1).line()
                  ? 1
                  : 0,
              data.size())) {
        String rest = row.cell(0).substring(4);
        if (Year.isLeap(year) || !rest.matches("-0?2-29 .*")) {
          rows.add(withTime(row, year + rest));
        }
      }
    }
    return PlainTable.ofRows(rows, OptionalLong.of(shift));
  }

  private static Row withTime(Row row, String time) {
    return new Row(
        row.line(), Stream.concat(Stream.of(time), row.cells().stream().skip(1)).toList());
  }
}
