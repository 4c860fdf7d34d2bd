package io.flexpool.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Renders values for messages and logs, the same in every locale. */
public final class Text {
  private static final int MAX_QUOTED = 80;

  private Text() {}

  /** Someone else's text in quotes: shortened, on one line, without terminal escapes. */
  public static String quote(String text) {
    String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'" + printable(shown) + "'";
  }

  public static String printable(String text) {
    StringBuilder out = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              switch (Character.getType(c)) {
                case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR ->
                    out.append(String.format(Locale.ROOT, "\\u%04x", c));
                default -> out.appendCodePoint(c);
              }
            });
    return out.toString();
  }

  /** Six significant digits at most, without trailing zeros. */
  public static String number(double value) {
    if (!Double.isFinite(value)
        || Math.abs(value) >= 1e15
        || (value != 0 && Math.abs(value) < 1e-9)) {
      return Double.toString(value);
    }
    return BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  public static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value + 0.0);
  }
}
