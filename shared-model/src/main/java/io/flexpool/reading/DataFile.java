package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Quantity;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Samples;
import io.flexpool.series.Series;
import io.flexpool.series.Understood;
import io.flexpool.series.Unit;
import io.flexpool.series.Weather;
import io.flexpool.table.FileContent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A user's file of load, weather, prices or history, or several that are read as one. What it
 * leaves in doubt is refused.
 */
public class DataFile {
  private static final int MAX_FILES = 1000;

  /** Files that are not joined. */
  private static final int MAX_APART = 20;

  private final String name;
  private final ReadOptions options;
  private final Columns columns;
  private final Map<Column, Cells> readAhead = new HashMap<>();
  private final Map<Column, String> taken = new HashMap<>();
  private final Map<String, String> used = new LinkedHashMap<>();

  public DataFile(FileContent file, ReadOptions options) {
    this(List.of(file), options);
  }

  private DataFile(List<FileContent> files, ReadOptions options) {
    this.name =
        files.size() > MAX_APART
            ? files.get(0).name() + " and " + (files.size() - 1) + " more files"
            : files.stream().map(FileContent::name).collect(Collectors.joining(", "));
    this.options = options;
    List<Table> tables =
        files.stream()
            .flatMap(
                file ->
                    BadInputException.locating(file.name(), () -> Table.in(file, options)).stream())
            .toList();
    if (files.size() > 1) {
      tables = Periods.joined(tables, options);
    }
    Map<String, List<Table>> byFile =
        tables.stream()
            .collect(
                Collectors.groupingBy(
                    table -> table.file, LinkedHashMap::new, Collectors.toList()));
    Checks.length("the list of files whose periods do not join", byFile.size(), 1, MAX_APART);
    List<Column> all = new ArrayList<>();
    byFile.forEach((file, own) -> all.addAll(columnsOf(own, byFile.size() > 1, options)));
    columns = new Columns(all, options);
  }

  /**
   * Reads files, such as one for each sensor or for each day. A folder stands for the tables in it.
   */
  public static DataFile read(List<Path> paths, ReadOptions options) {
    List<Path> files = paths.stream().flatMap(path -> filesAt(path).stream()).distinct().toList();
    Checks.length("the list of files", files.size(), 1, MAX_FILES);
    return new DataFile(FileContent.readAll(files), options);
  }

  public String name() {
    return name;
  }

  /** The terms of use that the file states, or nothing. */
  public String licence() {
    return columns.all.get(0).sheet.table.source.licence();
  }

  /** The names of those that hold numbers. */
  public List<String> columns() {
    return columns.filled().stream().map(Column::name).toList();
  }

  /** What has been read from which columns, in words. */
  public String columnsUsed() {
    return Text.printable(String.join("; ", used.values()));
  }

  /** The file's power column as mean power by slot. */
  public Series powerKw() {
    return get(Quantity.POWER).held();
  }

  /** Irradiance is missing throughout if the file has none. */
  public Weather weather() {
    readAhead(List.of(Quantity.OUTDOOR, Quantity.GHI));
    Series outdoor = get(Quantity.OUTDOOR).interpolated();
    if (!has(Quantity.GHI)
        && Candidates.any(columns.all, Quantity.GHI, options).columns().isEmpty()) {
      used.put(Quantity.GHI.column(), "no irradiance");
      return Weather.withoutIrradiance(outdoor);
    }
    Series ghi = get(Quantity.GHI).irradiance().window(outdoor.start(), outdoor.size());
    return new Weather(outdoor.start(), outdoor.values(), ghi.values());
  }

  public DayAheadPrices prices() {
    Understood found = understand(Quantity.PRICE);
    return new DayAheadPrices(found.currency(), found.series(), licence());
  }

  /** Whether a column's name, or an option, says that it holds a quantity. */
  public boolean has(Quantity quantity) {
    return !options.columnsFor(quantity.column(), false).isEmpty()
        || !Candidates.named(columns.all, quantity).columns().isEmpty();
  }

  /** Reads the columns of several quantities in one pass, to have them ready when asked for. */
  public void readAhead(List<Quantity> quantities) {
    List<Column> wanted = new ArrayList<>();
    for (Quantity quantity : quantities) {
      try {
        columns.choose(quantity).forEach(wanted::addAll);
      } catch (BadInputException e) {
        // Whoever asks for that quantity gets the refusal.
      }
    }
    // On a gateway's small heap, a very long file is read column by column instead.
    long values = wanted.stream().mapToLong(column -> column.sheet.rows(column.register)).sum();
    if (values * Double.BYTES <= Runtime.getRuntime().maxMemory() / 16) {
      load(wanted);
    }
  }

  public Samples get(Quantity quantity) {
    return understand(quantity).samples();
  }

  public Understood understand(Quantity quantity) {
    return BadInputException.locating(name, () -> understand(columns.choose(quantity), quantity));
  }

  /** What the file holds or the options name, the foremost first. Empty after a plain --column. */
  public List<Quantity> quantities() {
    return options.columnsFor("", true).isEmpty()
        ? new Contents(columns, options).quantities()
        : List.of();
  }

  /** The columns that the options name, else the only one, else the foremost quantity. */
  public Optional<Understood> understandAny() {
    List<String> parts = options.columnsFor("", true);
    List<Quantity> quantities = quantities();
    if (parts.isEmpty() && (columns.filled().size() > 1 || options.columns().size() > 0)) {
      return quantities.stream().findFirst().map(this::understand);
    }
    return BadInputException.locating(
        name,
        () -> {
          List<List<Column>> groups =
              parts.isEmpty()
                  ? List.of(
                      List.of(columns.filled().stream().findFirst().orElse(columns.all.get(0))))
                  : columns.matching(parts);
          Column first = groups.get(0).get(0);
          Contents contents = new Contents(columns, options);
          Unit unit = Units.of(first, contents.measureOf(first), options);
          return Optional.of(understand(groups, contents.quantityOf(first, unit)));
        });
  }

  public BadInputException unclear() {
    return columns.refusal(Fault.MALFORMED, "choose one with --column", columns.filled()).in(name);
  }

  private Understood understand(List<List<Column>> groups, Quantity quantity) {
    List<Column> chosen = groups.stream().flatMap(List::stream).distinct().toList();
    if (chosen.size() > 1 && quantity.measure() != Unit.Measure.POWER) {
      throw columns.refusal(
          Fault.MALFORMED,
          "only powers are summed; for " + quantity.column() + ", --column matches several",
          chosen);
    }
    Map<Column, Unit> units = new HashMap<>();
    for (Column column : chosen) {
      String other = taken.put(column, quantity.column());
      Checks.require(
          other == null || other.equals(quantity.column()),
          "%s cannot be both %s and %s; name each, such as --column %s=TEXT"
              .formatted(Text.quote(column.name()), other, quantity.column(), other));
      units.put(column, Units.of(column, Optional.of(quantity.measure()), options));
    }
    load(chosen);
    List<Understood> sums = new ArrayList<>();
    for (List<Column> group : groups) {
      List<Understood> parts =
          group.stream()
              .filter(units::containsKey)
              .map(column -> intervals(column, Objects.requireNonNull(units.remove(column))))
              .toList();
      if (parts.size() > 1 && !Sum.areInTurns(parts)) {
        throw columns.several(group);
      }
      if (!parts.isEmpty()) {
        sums.add(Sum.of(parts));
      }
    }
    Understood found = Sum.of(sums);
    found.samples().requirePlausible(quantity);
    used.put(
        quantity.column(),
        "%s from %s (%s, %s)"
            .formatted(
                quantity.column(), Text.quote(found.column()), found.fileUnit(), found.form()));
    return found;
  }

  private Understood intervals(Column column, Unit unit) {
    Supplier<Understood> reader =
        () -> Intervals.of(Objects.requireNonNull(readAhead.remove(column)), unit, options);
    return column.label.isEmpty() || column.sheet.table.isJoined()
        ? reader.get()
        : BadInputException.locating(column.sheet.table.file, reader);
  }

  private void load(List<Column> wanted) {
    wanted.stream()
        .distinct()
        .filter(column -> !readAhead.containsKey(column))
        .collect(Collectors.groupingBy(column -> column.sheet))
        .values()
        .forEach(
            ofSheet ->
                Cells.read(ofSheet, options, Integer.MAX_VALUE)
                    .forEach(cells -> readAhead.put(cells.column, cells)));
  }

  /** Of one file's tables. */
  private static List<Column> columnsOf(List<Table> tables, boolean labelled, ReadOptions options) {
    Supplier<List<Column>> survey =
        () -> {
          List<Column> columns =
              tables.stream()
                  .flatMap(
                      table ->
                          Sheet.of(table, options)
                              .columns(labelled ? Periods.labelOf(table) : "")
                              .stream())
                  .toList();
          Checks.require(!columns.isEmpty(), "has no column of numbers");
          return columns;
        };
    return tables.get(0).isJoined()
        ? survey.get()
        : BadInputException.locating(tables.get(0).file, survey);
  }

  private static List<Path> filesAt(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> all = Files.list(path)) {
      List<Path> tables =
          all.filter(
                  file ->
                      String.valueOf(file.getFileName())
                          .matches("(?i)[^.~].*\\.(csv|tsv|xlsx|json|xml)(\\.gz)?"))
              .limit(MAX_FILES + 1)
              .sorted()
              .toList();
      Checks.require(
          !tables.isEmpty(),
          Text.printable(path.toString()) + ": is a folder without a CSV, xlsx, JSON or XML file");
      return tables;
    } catch (IOException e) {
      throw new BadInputException(
          Fault.UNREADABLE, Text.printable(path.toString()) + ": cannot be read");
    }
  }
}
