package io.flexpool.series;

import io.flexpool.input.BadInputException;
import io.flexpool.reading.DataFile;
import io.flexpool.table.FileContent;
import java.util.List;
import java.util.Optional;

/**
 * A released name for {@link DataFile}.
 *
 * @deprecated use {@link DataFile}, which also reads several files as one
 */
@Deprecated
// The methods are declared here because a release declared them here.
@SuppressWarnings("RedundantOverride")
public final class SeriesFile extends DataFile {
  public SeriesFile(FileContent file, ReadOptions options) {
    super(file, options);
  }

  @Override
  public String name() {
    return super.name();
  }

  @Override
  public List<String> columns() {
    return super.columns();
  }

  @Override
  public Series powerKw() {
    return super.powerKw();
  }

  @Override
  public boolean has(Quantity quantity) {
    return super.has(quantity);
  }

  @Override
  public Samples get(Quantity quantity) {
    return super.get(quantity);
  }

  @Override
  public Understood understand(Quantity quantity) {
    return super.understand(quantity);
  }

  @Override
  public Optional<Understood> understandAny() {
    return super.understandAny();
  }

  @Override
  public BadInputException unclear() {
    return super.unclear();
  }
}
