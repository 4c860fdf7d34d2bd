package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Unit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decides between the unit that a column states and those that a user gives. */
final class Units {
  private static final Pattern MILLI = Pattern.compile("(?<!\\p{L})mWh?(?!\\p{L})");

  private static final Pattern UNREAD =
      Pattern.compile(
          "(?i)(?<![\\p{L}\\d])([km]?varh?|[km]?vah?|k?btu(/h)?|therms?|[kmg]j|j/cm[2²]|m[3³]|ccf|lux)(?![\\p{L}\\d])");
  private static final Pattern ANY_PRICE = Pattern.compile("(?i)/ ?[km]wh");

  /** Øre and kroner do not say whose they are. */
  private static final Map<String, String> CROWNS =
      Map.of("Europe/Oslo", "NOK", "Europe/Copenhagen", "DKK", "Europe/Stockholm", "SEK");

  private Units() {}

  /** {@code wanted} is empty where any quantity will do. */
  static Unit of(Column column, Optional<Unit.Measure> wanted, ReadOptions options) {
    List<Unit> given = takesGivenUnit(column) ? options.givenUnits() : List.of();
    Optional<Unit.Measure> measure = wanted.or(() -> column.unit().map(unit -> unit.measure));
    Unit unit =
        given.stream()
            .filter(each -> measure.map(each.measure::equals).orElse(true))
            .findFirst()
            .or(column::unit)
            .orElseThrow(
                () ->
                    new BadInputException(
                        Fault.MALFORMED, Text.quote(column.name()) + withoutUnit(column, wanted)));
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

  static String currencyOf(Column column, Unit unit, ReadOptions options) {
    Stream<String> given =
        column.sheet.table.source.isSelfDescribing() ? Stream.empty() : options.units().stream();
    return Stream.concat(given, column.unitTexts().stream())
        .flatMap(text -> Unit.currencyIn(text).stream())
        .findFirst()
        .or(() -> Optional.ofNullable(options.zone()).map(zone -> CROWNS.get(zone.getId())))
        .orElseThrow(
            () ->
                new BadInputException(
                    Fault.MALFORMED,
                    "%s does not say whose crowns it counts; give --unit NOK%s, --unit DKK%<s or --unit SEK%<s"
                        .formatted(
                            Text.quote(column.name()),
                            unit == Unit.CENTS_PER_KWH ? "-øre/kWh" : unit.symbol)));
  }

  /** A user may correct a header, but neither a cell's own unit nor a format's. */
  private static boolean takesGivenUnit(Column column) {
    return column.cells.unit().isEmpty() && !column.sheet.table.source.isSelfDescribing();
  }

  /** A unit that is not read must not be mistaken for one that is. */
  private static String withoutUnit(Column column, Optional<Unit.Measure> wanted) {
    Matcher unread = UNREAD.matcher(column.name());
    if (unread.find()) {
      return " is in " + unread.group() + ", which is not read; convert it first";
    }
    if (ANY_PRICE.matcher(column.name()).find()) {
      return " is in a currency that is not known; convert it to whole units per MWh, and title it"
          + " with the currency's code, as CZK/MWh is";
    }
    return " names no unit; give it with --unit, such as "
        + wanted.map(Units::examples).orElse("kW, kWh-interval, C or W/m2");
  }

  private static String examples(Unit.Measure measure) {
    return switch (measure) {
      case POWER -> "W, kW, kWh-interval or kWh-total";
      case TEMPERATURE -> "C or F";
      case IRRADIANCE -> "W/m2";
      case PRICE -> "EUR/MWh, ct/kWh or NOK/kWh, in the file's own currency";
    };
  }

  private static String spoken(String symbol) {
    return symbol.startsWith("/") ? "a currency per " + symbol.substring(1) : symbol.strip();
  }
}
