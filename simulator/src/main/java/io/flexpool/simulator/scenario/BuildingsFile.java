package io.flexpool.simulator.scenario;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.planner.io.Workbook;
import io.flexpool.simulator.house.HouseParameters;
import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import io.flexpool.table.Tables;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Reads a table of houses. */
final class BuildingsFile {
  private static final List<String> COLUMNS =
      List.of("name", "capacity_kwh_per_k", "conductance_kw_per_k", "max_power_kw", "nominal_cop");

  private static final int MAX_ROWS = 10_000;

  private BuildingsFile() {}

  static List<HouseParameters> read(Path file) {
    FileContent content = Workbook.orText(FileContent.read(file));
    return BadInputException.locating(
        content.name(),
        () -> {
          List<Row> rows = Tables.rows(content).first(MAX_ROWS + 1);
          Checks.length("the table", rows.size(), 0, MAX_ROWS);
          int headerAt =
              IntStream.range(0, rows.size())
                  .filter(i -> names(rows.get(i)).containsAll(COLUMNS))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new BadInputException(
                              Fault.MALFORMED,
                              "needs a header with the columns " + String.join(", ", COLUMNS)));
          List<String> header = names(rows.get(headerAt));
          Map<String, HouseParameters> houses = new LinkedHashMap<>();
          for (Row row : rows.subList(headerAt + 1, rows.size())) {
            HouseParameters house =
                BadInputException.locating("line " + row.line(), () -> house(row, header));
            Checks.require(
                houses.put(house.name(), house) == null,
                "line " + row.line() + ": the name " + house.name() + " occurs twice");
          }
          Checks.require(!houses.isEmpty(), "holds no houses");
          return List.copyOf(houses.values());
        });
  }

  private static List<String> names(Row row) {
    return row.cells().stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
  }

  /** No parameter reaches a thousand, so a comma can only be a decimal mark. */
  private static HouseParameters house(Row row, List<String> header) {
    Checks.require(row.cells().size() <= header.size(), "has more fields than the header");
    IntToDoubleFunction number =
        i -> {
          String text = row.cell(header.indexOf(COLUMNS.get(i)));
          Checks.require(
              text.matches("\\+?\\d*[.,]?\\d+([eE][-+]?\\d{1,2})?"),
              COLUMNS.get(i) + " must be a number, not " + Text.quote(text));
          return Double.parseDouble(text.replace(',', '.'));
        };
    return new HouseParameters(
        Checks.id("name", row.cell(header.indexOf("name"))),
        number.applyAsDouble(1),
        number.applyAsDouble(2),
        number.applyAsDouble(3),
        number.applyAsDouble(4));
  }
}
