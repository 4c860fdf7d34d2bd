package io.flexpool.simulator.scenario;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.reading.Workbook;
import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import io.flexpool.table.Tables;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A row of a small table, by the names in its header. */
record NamedRow(Map<String, String> cells) {
  private static final int MAX_ROWS = 10_000;

  /** Turns each row under the first header that has these columns into a value. */
  static <T> List<T> read(Path file, List<String> columns, Function<NamedRow, T> reader) {
    FileContent content = Workbook.orText(FileContent.read(file));
    return BadInputException.locating(
        content.name(),
        () -> {
          List<Row> rows = Tables.rows(content).first(MAX_ROWS + 1);
          Checks.length("the table", rows.size(), 0, MAX_ROWS);
          int headerAt =
              IntStream.range(0, rows.size())
                  .filter(
                      i ->
                          rows.get(i).cells().stream()
                              .map(NamedRow::lowerCase)
                              .toList()
                              .containsAll(columns))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new BadInputException(
                              Fault.MALFORMED,
                              "needs a header with the columns " + String.join(", ", columns)));
          Checks.require(headerAt + 1 < rows.size(), "holds no houses");
          List<String> header = rows.get(headerAt).cells();
          return rows.subList(headerAt + 1, rows.size()).stream()
              .map(
                  row ->
                      BadInputException.locating(
                          "line " + row.line(), () -> reader.apply(of(row, header))))
              .toList();
        });
  }

  /** Empty if there is no such column. */
  String text(String column) {
    return cells.entrySet().stream()
        .filter(cell -> lowerCase(cell.getKey()).equals(column))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("");
  }

  /** No parameter reaches a thousand, so a comma can only be a decimal mark. */
  double number(String column) {
    String text = text(column);
    Checks.require(
        text.matches("\\+?\\d*[.,]?\\d+([eE][-+]?\\d{1,2})?"),
        column + " must be a number, not " + Text.quote(text));
    return Double.parseDouble(text.replace(',', '.'));
  }

  private static NamedRow of(Row row, List<String> header) {
    Checks.require(row.cells().size() <= header.size(), "has more fields than the header");
    Map<String, String> cells = new LinkedHashMap<>();
    IntStream.range(0, header.size())
        .filter(i -> !header.get(i).isEmpty())
        .forEach(i -> cells.putIfAbsent(header.get(i), row.cell(i)));
    return new NamedRow(cells);
  }

  private static String lowerCase(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
