package io.flexpool.table;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cell that holds a number with its unit, such as "1.10 kW" or "€0.25".
 *
 * @param unit as written, and not yet known to be one
 */
public record Amount(String number, String unit) {
  private static final int MAX_CHARS = 48;
  private static final Pattern SUFFIXED = Pattern.compile("(.*?\\d) ?([\\p{L}°℃℉€£$].{0,11})");
  private static final Pattern PREFIXED = Pattern.compile("([-−]?)([€£$]|CHF|EUR) ?(.*\\d)");

  /** Empty for a plain number, and for a text. */
  public static Optional<Amount> in(String cell) {
    if (cell.length() > MAX_CHARS || Numerals.isNumber(cell)) {
      return Optional.empty();
    }
    Matcher prefixed = PREFIXED.matcher(cell);
    Matcher suffixed = SUFFIXED.matcher(cell);
    Optional<Amount> amount =
        prefixed.matches()
            ? Optional.of(new Amount(prefixed.group(1) + prefixed.group(3), prefixed.group(2)))
            : suffixed.matches()
                ? Optional.of(new Amount(suffixed.group(1), suffixed.group(2)))
                : Optional.empty();
    return amount.filter(found -> Numerals.isNumber(found.number));
  }

  /** Whether its unit is a currency alone, whose "per kWh" is said elsewhere. */
  public boolean isMoney() {
    return unit.matches("[€£$]|CHF|EUR");
  }
}
