package io.flexpool.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Splits delimited text into rows. */
public final class Tables {
  public static final int MAX_ROWS = 1_000_000;
  private static final int MAX_COLUMNS = 500;
  private static final int MAX_CELL_CHARS = 1 << 14;
  private static final int MAX_ROW_CHARS = 1 << 16;

  /** A separator wins over those after it, which also occur inside numbers and names. */
  private static final String SEPARATORS = "\t;|,";

  private Tables() {}

  public static RowSource rows(FileContent file) {
    if (file.parse(Tables::lineCount) > MAX_ROWS) {
      throw new BadInputException(
          Fault.TOO_LARGE, "has more than the limit of " + MAX_ROWS + " lines");
    }
    char separator = separator(file);
    return goOn -> file.parse(text -> scan(text, separator, goOn));
  }

  public static char separator(FileContent file) {
    String head = file.head(MAX_ROW_CHARS);
    int[] lines = new int[SEPARATORS.length()];
    int seen = 0;
    boolean quoted = false;
    for (char c : (head + "\n").toCharArray()) {
      quoted ^= c == '"';
      if (!quoted && (c == '\n' || c == '\r')) {
        for (int i = 0; i < lines.length; i++) {
          lines[i] += (seen >> i) & 1;
        }
        seen = 0;
      } else if (!quoted && SEPARATORS.indexOf(c) >= 0) {
        seen |= 1 << SEPARATORS.indexOf(c);
      }
    }
    int most = Arrays.stream(lines).max().orElse(0);
    return SEPARATORS.charAt(
        IntStream.range(0, lines.length)
            .filter(i -> lines[i] > 0.6 * most)
            .findFirst()
            .orElse(lines.length - 1));
  }

  /** Counted ahead, since parsing a million rows only to refuse them would take seconds. */
  private static int lineCount(BufferedReader text) throws IOException {
    char[] buffer = new char[1 << 14];
    int feeds = 0;
    int returns = 0;
    for (int read = text.read(buffer); read >= 0; read = text.read(buffer)) {
      for (int i = 0; i < read; i++) {
        feeds += buffer[i] == '\n' ? 1 : 0;
        returns += buffer[i] == '\r' ? 1 : 0;
      }
    }
    return Math.max(feeds, returns);
  }

  private static boolean scan(BufferedReader text, char separator, Predicate<Row> goOn)
      throws IOException {
    CsvRecordHandler handler =
        CsvRecordHandler.of(limits -> limits.maxFields(MAX_COLUMNS).maxFieldSize(MAX_CELL_CHARS));
    long line = 0;
    try (CsvReader<CsvRecord> csv =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .trimWhitespacesAroundQuotes(separator != '\t')
            .maxBufferSize(MAX_ROW_CHARS)
            .build(handler, text)) {
      for (CsvRecord record : csv) {
        line = record.getStartingLineNumber();
        List<String> cells = new ArrayList<>(record.getFieldCount());
        for (String field : record.getFields()) {
          cells.add(
              field.replace('\u00a0', ' ').replace('\u202f', ' ').replace("\ufeff", "").strip());
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
        if (!cells.isEmpty() && !goOn.test(new Row(line, cells))) {
          return false;
        }
      }
      return true;
    } catch (CsvParseException e) {
      if (e.getCause() instanceof BadInputException refusal) {
        throw refusal;
      }
      throw new BadInputException(
          Fault.MALFORMED,
          "after line %s: a quote is not closed, or a row passes the limit of %s columns or %s characters"
              .formatted(line, MAX_COLUMNS, MAX_ROW_CHARS));
    }
  }
}
