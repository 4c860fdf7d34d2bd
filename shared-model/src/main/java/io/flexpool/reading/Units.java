package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Unit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decides between the unit that a column states and those that a user gives. */
final class Units {
  private static final Pattern MILLI = Pattern.compile("(?<!\\p{L})mWh?(?!\\p{L})");

  private Units() {}

  /** {@code wanted} is empty where any quantity will do. */
  static Unit of(Column column, Optional<Unit.Measure> wanted, ReadOptions options) {
    List<Unit> given = column.cells.unit().isPresent() ? List.of() : options.givenUnits();
    Optional<Unit.Measure> measure = wanted.or(() -> column.unit().map(unit -> unit.measure));
    Unit unit =
        given.stream()
            .filter(each -> measure.map(each.measure::equals).orElse(true))
            .findFirst()
            .or(column::unit)
            .orElseThrow(
                () ->
                    new BadInputException(
                        Fault.MALFORMED,
                        Text.quote(column.name())
                            + " names no unit; give it with --unit, such as "
                            + wanted.map(Units::examples).orElse("kW, kWh, C or W/m2")));
    Checks.require(
        wanted.map(unit.measure::equals).orElse(true),
        "%s is in %s, but %s is needed"
            .formatted(
                Text.quote(column.name()),
                spoken(unit.symbol),
                spoken(wanted.orElse(unit.measure).symbol)));
    Checks.require(
        given.contains(unit) || (unit != Unit.MW && unit != Unit.MWH) || !column.statesUnit(MILLI),
        Text.quote(column.name())
            + " is in milliwatts, which are not read; if megawatts are meant, give --unit "
            + unit.symbol);
    return unit;
  }

  private static String examples(Unit.Measure measure) {
    return switch (measure) {
      case POWER -> "W, kW or kWh";
      case TEMPERATURE -> "C or F";
      case IRRADIANCE -> "W/m2";
      case PRICE -> "EUR/MWh or ct/kWh";
    };
  }

  private static String spoken(String symbol) {
    return symbol.startsWith("/") ? "a currency per " + symbol.substring(1) : symbol.strip();
  }
}
