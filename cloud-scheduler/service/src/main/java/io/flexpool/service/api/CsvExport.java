package io.flexpool.service.api;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.flexpool.input.Text;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Lists as CSV that is safe to open in a spreadsheet. */
final class CsvExport {
  static final String TYPE = "text/csv; charset=utf-8";

  private CsvExport() {}

  /** {@code header} is comma-separated. A missing value is an empty cell. */
  static <T> RestResponse<String> of(
      String fileName, String header, List<T> items, Function<T, Stream<@Nullable Object>> cells) {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().build(text)) {
      csv.writeRecord(header.split(",", -1));
      items.forEach(item -> csv.writeRecord(cells.apply(item).map(CsvExport::cell).toList()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return RestResponse.ResponseBuilder.ok(text.toString(), TYPE)
        .header("Content-Disposition", "attachment; filename=\"" + fileName + ".csv\"")
        .build();
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Double number) {
      return Text.fixed(number, 4);
    }
    if (value instanceof BigDecimal money) {
      return money.toPlainString();
    }
    // A spreadsheet runs what starts like a formula, also after a semicolon that it splits at.
    return value == null ? "" : value.toString().replaceAll("(^|;)(?=\\s*[-=+@])", "$1'");
  }
}
