package io.flexpool.series;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.FileContent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A user's file of load, weather or history. What it leaves in doubt is refused. */
public final class SeriesFile {
  private final String name;
  private final Sheet sheet;
  private final ReadOptions options;
  private final Map<Column, String> taken = new HashMap<>();

  public SeriesFile(FileContent file, ReadOptions options) {
    this.name = file.name();
    this.options = options;
    this.sheet = BadInputException.locating(name, () -> new Sheet(file, options));
  }

  public String name() {
    return name;
  }

  /** The terms of use that the file states, or nothing. */
  public String licence() {
    return sheet.licence;
  }

  public List<String> columns() {
    return sheet.columns.stream().map(Column::name).toList();
  }

  /** The file's power column as mean power by slot. */
  public Series powerKw() {
    return get(Quantity.POWER).held();
  }

  public boolean has(Quantity quantity) {
    return options.columnFor(quantity.column(), false).isPresent()
        || !Column.candidates(sheet.columns, quantity, false).isEmpty();
  }

  public Samples get(Quantity quantity) {
    return understand(quantity).samples();
  }

  public Understood understand(Quantity quantity) {
    return BadInputException.locating(
        name,
        () -> {
          Column column = choose(quantity);
          String other = taken.put(column, quantity.column());
          Checks.require(
              other == null || other.equals(quantity.column()),
              "%s cannot be both %s and %s; name each, such as --column %s=TEXT"
                  .formatted(Text.quote(column.name()), other, quantity.column(), other));
          Understood found =
              Understood.read(
                  sheet, column, unitOf(column, Optional.of(quantity.measure())), options);
          found.samples().requirePlausible(quantity);
          return found;
        });
  }

  /** The column that the options name, else the only one, else a weather file's temperature. */
  public Optional<Understood> understandAny() {
    return BadInputException.locating(
        name,
        () ->
            options
                .columnFor("kw", true)
                .map(part -> Column.matching(sheet.columns, part))
                .or(
                    () ->
                        Stream.of(
                                sheet.columns,
                                Column.candidates(sheet.columns, Quantity.POWER, true),
                                Column.candidates(sheet.columns, Quantity.OUTDOOR, false),
                                Column.candidates(sheet.columns, Quantity.PRICE, false))
                            .filter(found -> found.size() == 1)
                            .map(found -> found.get(0))
                            .findFirst())
                .map(
                    column ->
                        Understood.read(sheet, column, unitOf(column, Optional.empty()), options)));
  }

  public BadInputException unclear() {
    return Column.unclear("choose one with --column", sheet.columns).in(name);
  }

  private Column choose(Quantity quantity) {
    boolean isMain = List.of("kw", "power_kw", "price").contains(quantity.column());
    Optional<String> part = options.columnFor(quantity.column(), isMain);
    // Options serve all files of a command, and a weather file may have our names where a history
    // has not.
    if (part.isPresent()
        && (isMain
            || sheet.columns.stream().noneMatch(column -> column.isNamed(quantity.column())))) {
      return Column.matching(sheet.columns, part.get());
    }
    List<Column> found = Column.candidates(sheet.columns, quantity, true);
    if (found.size() != 1) {
      throw Column.unclear(
          "choose the column for %s with --column %sTEXT, from"
              .formatted(quantity.column(), isMain ? "" : quantity.column() + "="),
          found.isEmpty() ? sheet.columns : found);
    }
    return found.get(0);
  }

  private Unit unitOf(Column column, Optional<Unit.Measure> wanted) {
    Unit unit =
        options.givenUnits().stream()
            .filter(given -> wanted.map(given.measure::equals).orElse(true))
            .findFirst()
            .or(column::unit)
            .orElseThrow(
                () ->
                    new BadInputException(
                        Fault.MALFORMED,
                        Text.quote(column.name())
                            + " names no unit; give it with --unit, such as "
                            + (wanted.equals(Optional.of(Unit.Measure.PRICE))
                                ? "EUR/MWh or ct/kWh"
                                : "kW, kWh, C or W/m2")));
    Checks.require(
        wanted.map(unit.measure::equals).orElse(true),
        "%s is in %s, but %s is needed"
            .formatted(
                Text.quote(column.name()),
                spoken(unit.symbol),
                spoken(wanted.orElse(unit.measure).symbol)));
    return unit;
  }

  private static String spoken(String symbol) {
    return symbol.startsWith("/") ? "a currency per " + symbol.substring(1) : symbol.strip();
  }
}
