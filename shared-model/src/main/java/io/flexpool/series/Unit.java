package io.flexpool.series;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A unit that files use, and the way from it to kW, °C, W/m2 or a price per MWh. */
public enum Unit {
  W_PER_M2(Measure.IRRADIANCE, "W/m2", 1, "wh?[/_ ]?m[_^]?[2²]|w m-2|w/qm|w_per_m2"),
  KW_PER_M2(Measure.IRRADIANCE, "kW/m2", 1e3, "kw[/_ ]?m[2²]"),
  W(Measure.POWER, "W", 1e-3, "watts?|w"),
  KW(Measure.POWER, "kW", 1, "kw|kwh/h|kilowatts?"),
  MW(Measure.POWER, "MW", 1e3, "mw|mwh/h|megawatts?"),
  GW(Measure.POWER, "GW", 1e6, "gw"),
  WH(Measure.POWER, "Wh", 1e-3, "wh"),
  KWH(Measure.POWER, "kWh", 1, "kwh"),
  MWH(Measure.POWER, "MWh", 1e3, "mwh"),
  GWH(Measure.POWER, "GWh", 1e6, "gwh"),
  CELSIUS(Measure.TEMPERATURE, "°C", 1, "[°º] ?c|℃|deg[ _]?c|celsius|(?<![^_(\\[])c(?=[)\\]]|_*$)"),
  FAHRENHEIT(
      Measure.TEMPERATURE,
      "°F",
      5.0 / 9,
      "[°º] ?f|℉|deg[ _]?f|fahrenheit|(?<![^_(\\[])f(?=[)\\]]|_*$)"),
  KELVIN(Measure.TEMPERATURE, "K", 1, "kelvin|(?<![^_(\\[])k(?=[)\\]]|_*$)"),
  PER_MWH("/MWh", 1),
  PER_KWH("/kWh", 1e3),
  CENTS_PER_KWH(" cents/kWh", 10);

  /** What is measured, by the unit that flexpool keeps it in. */
  public enum Measure {
    POWER("kW"),
    TEMPERATURE("°C"),
    IRRADIANCE("W/m2"),
    /** Its symbol follows a currency. */
    PRICE("/MWh");

    public final String symbol;

    Measure(String symbol) {
      this.symbol = symbol;
    }
  }

  /** A unit that ends a name without a mark between them, as in powerKW, TempF or "Temp C". */
  private static final Pattern GLUED =
      Pattern.compile(
          "(?:((?i:power|energy|leistung|energie|load))(?i:(k?wh?))|((?i:temp(?:erature?)?))"
              + " ?([CF]))$");

  /** "k W" is not watts. */
  private static final Pattern SPACED_KILO = Pattern.compile("(?i)\\bk (?=wh?\\b)");

  public final Measure measure;
  public final String symbol;
  private final double factor;
  private final Pattern spelling;

  /** A price, which {@link PriceUnit} spells. */
  Unit(String symbol, double factor) {
    this(Measure.PRICE, symbol, factor, "(?!)");
  }

  Unit(Measure measure, String symbol, double factor, String spelling) {
    this.measure = measure;
    this.symbol = symbol;
    this.factor = factor;
    // Not after a slash or "per": Euro/MWh is a price.
    this.spelling =
        Pattern.compile(
            "(?:(?<![\\p{L}/])|(?=[°º]))(?<!(?:per|pro|par)[ _])(?:"
                + spelling
                + ")(?![\\p{L}\\d]|/\\p{L})",
            Pattern.CASE_INSENSITIVE);
  }

  /** The unit that a header mentions last. */
  public static Optional<Unit> in(String text) {
    String header =
        SPACED_KILO.matcher(GLUED.matcher(text).replaceFirst("$1$3_$2$4")).replaceAll("k");
    Optional<Unit> price = PriceUnit.in(header).map(PriceUnit::unit);
    if (price.isPresent()) {
      return price;
    }
    Unit found = null;
    int foundAt = -1;
    for (Unit unit : values()) {
      Matcher match = unit.spelling.matcher(header);
      while (match.find()) {
        if (match.start() > foundAt) {
          found = unit;
          foundAt = match.start();
        }
      }
    }
    return Optional.ofNullable(found);
  }

  /** The unit that a text consists of, with or without brackets. */
  public static Optional<Unit> named(String text) {
    String bare = text.replaceAll("^(in )?[(\\[]?|[)\\]]$", "");
    return Arrays.stream(values())
        .filter(unit -> unit.spelling.matcher(bare).matches())
        .findFirst()
        .or(
            () ->
                PriceUnit.in(bare)
                    .filter(unused -> bare.matches("\\S+ ?/ ?\\S+"))
                    .map(PriceUnit::unit));
  }

  /** The ISO code of the currency of the first price unit that a text mentions. */
  public static Optional<String> currencyIn(String text) {
    return PriceUnit.in(text).map(PriceUnit::currency).filter(code -> !code.isEmpty());
  }

  public boolean isEnergy() {
    return measure == Measure.POWER && symbol.endsWith("Wh");
  }

  /** Energy comes out in kWh. */
  public double convert(double value) {
    return (value - (this == FAHRENHEIT ? 32 : this == KELVIN ? 273.15 : 0)) * factor;
  }
}
