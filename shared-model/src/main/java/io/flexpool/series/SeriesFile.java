package io.flexpool.series;

import io.flexpool.input.TextFiles;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The columns that were asked of a CSV file of time stamps and numbers. */
public final class SeriesFile {
  private static final long MAX_BYTES = 64L << 20;

  private final Map<Quantity, Samples> columns;
  private final ZoneOffset offset;

  SeriesFile(Map<Quantity, Samples> columns, ZoneOffset offset) {
    this.columns = columns;
    this.offset = offset;
  }

  public static SeriesFile read(Path file, List<Quantity> required, List<Quantity> optional) {
    return TextFiles.read(file, MAX_BYTES, text -> CsvSeriesReader.read(text, required, optional));
  }

  public static SeriesFile read(byte[] upload, List<Quantity> required) {
    return TextFiles.read(
        upload, MAX_BYTES, text -> CsvSeriesReader.read(text, required, List.of()));
  }

  /** Reads a file of {@code time,kw}. */
  public static SeriesFile readPower(Path file) {
    return read(file, List.of(Quantity.POWER), List.of());
  }

  public boolean has(Quantity quantity) {
    return columns.containsKey(quantity);
  }

  public Samples get(Quantity quantity) {
    return Objects.requireNonNull(columns.get(quantity), quantity.column());
  }

  /** The column {@code kw} as mean power by slot. */
  public Series powerKw() {
    return get(Quantity.POWER).held();
  }

  /** The UTC offset of the file's first row, to show times as the file does. */
  public ZoneOffset offset() {
    return offset;
  }
}
