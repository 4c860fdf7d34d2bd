package io.flexpool.series;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.time.Times;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Parses a header and rows of time stamps and numbers. What it is unsure of, it refuses. */
final class CsvSeriesReader {
  private static final int MAX_ROWS = 1_000_000;
  private static final int MAX_DAYS = 11 * 366;
  private static final int HEADER_CHARS = 4096;
  private static final Set<String> MISSING =
      Set.of("", "nan", "na", "n/a", "n/e", "null", "unknown", "unavailable");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,40}([.,]\\d{0,40})?|[.,]\\d{1,40})([eE][-+]?\\d{1,3})?");
  private static final Pattern GROUP_OR_DECIMAL = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final char separator;
  private final List<String> header;
  private final int timeColumn;
  private final List<Quantity> quantities = new ArrayList<>();
  private final List<Integer> positions = new ArrayList<>();
  private final NavigableMap<Long, double[]> rows = new TreeMap<>();
  private ZoneOffset offset = ZoneOffset.UTC;

  // 1,234 may be a thousand or one. Other numbers of the file must settle which.
  private final Set<Character> provedDecimalMarks = new HashSet<>();
  private final Map<Character, String> firstDoubtful = new HashMap<>();

  private CsvSeriesReader(
      char separator, CsvRecord names, List<Quantity> required, List<Quantity> optional) {
    this.separator = separator;
    this.header = names.getFields().stream().map(n -> n.strip().toLowerCase(Locale.ROOT)).toList();
    this.timeColumn = position("time");
    for (Quantity quantity : Stream.concat(required.stream(), optional.stream()).toList()) {
      if (required.contains(quantity) || header.contains(quantity.column())) {
        quantities.add(quantity);
        positions.add(position(quantity.column()));
      }
    }
  }

  static SeriesFile read(BufferedReader text, List<Quantity> required, List<Quantity> optional)
      throws IOException {
    char separator = firstSeparator(text);
    CsvSeriesReader reader = null;
    try (CsvReader<CsvRecord> csv =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .maxBufferSize(1 << 16)
            .ofCsvRecord(text)) {
      for (CsvRecord row : csv) {
        if (row.getFields().stream().allMatch(String::isBlank)) {
          continue;
        }
        try {
          if (reader == null) {
            reader = new CsvSeriesReader(separator, row, required, optional);
          } else {
            reader.add(row);
          }
        } catch (BadInputException e) {
          throw e.in("line " + row.getStartingLineNumber());
        }
      }
    } catch (CsvParseException e) {
      if (e.getCause() instanceof BadInputException refusal) {
        throw refusal;
      }
      throw new BadInputException(
          Fault.MALFORMED, "is not valid CSV: " + Text.printable(String.valueOf(e.getMessage())));
    }
    if (reader == null || reader.rows.isEmpty()) {
      throw new BadInputException(Fault.MISSING_DATA, "has no rows of data");
    }
    return reader.finish();
  }

  private static char firstSeparator(BufferedReader text) throws IOException {
    text.mark(HEADER_CHARS + 1);
    int c = 0;
    for (int i = 0; i < HEADER_CHARS && c != -1 && c != ',' && c != ';' && c != '\t'; i++) {
      c = text.read();
    }
    text.reset();
    return c == ';' || c == '\t' ? (char) c : ',';
  }

  private int position(String name) {
    int position = header.indexOf(name);
    if (position < 0) {
      throw new BadInputException(
          Fault.MALFORMED,
          "the header needs a column '%s', but has %s"
              .formatted(name, Text.quote(String.join(", ", header))));
    }
    if (header.lastIndexOf(name) != position) {
      throw new BadInputException(Fault.MALFORMED, "the header has '" + name + "' twice");
    }
    return position;
  }

  private void add(CsvRecord row) {
    for (int i = header.size(); i < row.getFieldCount(); i++) {
      if (!row.getField(i).isBlank()) {
        throw new BadInputException(
            Fault.MALFORMED,
            "has " + row.getFieldCount() + " fields, but the header has " + header.size());
      }
    }
    String stamp = cell(row, timeColumn);
    Instant time = Times.instant("time", stamp);
    double[] values = new double[quantities.size()];
    Arrays.setAll(values, i -> number(row, i));
    if (rows.isEmpty()) {
      offset = OffsetDateTime.parse(stamp.replace(' ', 'T')).getOffset();
    }
    double[] earlier = rows.put(time.getEpochSecond(), values);
    Checks.require(
        earlier == null || Arrays.equals(earlier, values),
        "repeats the time " + Text.quote(stamp) + " with other values");
    if (rows.size() > MAX_ROWS || rows.lastKey() - rows.firstKey() > MAX_DAYS * 86_400L) {
      throw new BadInputException(
          Fault.TOO_LARGE, "the file passes the limit of " + MAX_ROWS + " rows or 11 years");
    }
  }

  private static String cell(CsvRecord row, int position) {
    return position < row.getFieldCount() ? row.getField(position).strip() : "";
  }

  private double number(CsvRecord row, int column) {
    Quantity quantity = quantities.get(column);
    String text = cell(row, positions.get(column));
    if (MISSING.contains(text.toLowerCase(Locale.ROOT))) {
      return Double.NaN;
    }
    if (!NUMBER.matcher(text).matches()) {
      throw new BadInputException(
          Fault.MALFORMED,
          quantity.column()
              + " must be a number without unit or thousands marks, not "
              + Text.quote(text));
    }
    char mark = text.indexOf(',') >= 0 ? ',' : '.';
    if (text.indexOf(mark) >= 0) {
      if ((separator == ',' && mark == '.') || !GROUP_OR_DECIMAL.matcher(text).matches()) {
        provedDecimalMarks.add(mark);
      } else {
        firstDoubtful.putIfAbsent(
            mark, "line " + row.getStartingLineNumber() + ": " + Text.quote(text));
      }
    }
    double value = Double.parseDouble(text.replace(',', '.'));
    return Checks.within(quantity.column(), value, quantity.min(), quantity.max());
  }

  private SeriesFile finish() {
    firstDoubtful.forEach(
        (mark, place) ->
            Checks.require(
                provedDecimalMarks.contains(mark),
                place
                    + " may hold a decimal mark or a thousands mark; save the file with commas"
                    + " between fields, decimal points and no thousands marks"));
    long[] seconds = rows.keySet().stream().mapToLong(Long::longValue).toArray();
    Map<Quantity, Samples> columns = new HashMap<>();
    for (int i = 0; i < quantities.size(); i++) {
      int column = i;
      double[] values = rows.values().stream().mapToDouble(row -> row[column]).toArray();
      columns.put(quantities.get(i), new Samples(seconds, values));
    }
    return new SeriesFile(columns, offset);
  }
}
