package io.flexpool.table;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one file, whose cells together say what its decimal mark is. */
public final class Numerals {
  private static final Set<String> MISSING =
      Set.of(
          "",
          "-",
          "--",
          "–",
          "—",
          "?",
          "nan",
          "na",
          "n/a",
          "#n/a",
          "#nv",
          "n/e",
          "n.a.",
          "k.a.",
          "null",
          "none",
          "unknown",
          "unavailable",
          "missing");
  private static final Pattern NUMBER =
      Pattern.compile("[-+−]?[.,]?\\d[\\d.,'’ ]{0,60}([eE][-+]?\\d{1,3})?");
  private static final Pattern DOUBTFUL = Pattern.compile("[-+−]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern WITH_POINT = form("[,'’ ]", "\\.");
  private static final Pattern WITH_COMMA = form("[.'’ ]", ",");

  private static final int NO_POINT = -1;
  private static final int NOT_PLAIN = -2;

  /** The decimal mark. */
  public enum Mark {
    POINT,
    COMMA
  }

  private final char separator;
  private @Nullable Mark mark;

  public Numerals(char separator, @Nullable Mark given) {
    this.separator = separator;
    this.mark = given;
  }

  public static boolean isNumber(String cell) {
    return plainPoint(cell) > NOT_PLAIN || NUMBER.matcher(cell).matches();
  }

  public static boolean isMissing(String cell) {
    return cell.length() < 12 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Learns the mark from the first cell that can be read in one way only. */
  public void see(String cell) {
    if (mark == null
        && plainPoint(cell) != NO_POINT
        && isNumber(cell)
        && WITH_POINT.matcher(cell).matches() != WITH_COMMA.matcher(cell).matches()) {
      mark = WITH_POINT.matcher(cell).matches() ? Mark.POINT : Mark.COMMA;
    }
  }

  /** NaN for an empty cell or a word for "missing". */
  public double parse(String column, String cell) {
    if (isMissing(cell)) {
      return Double.NaN;
    }
    int point = plainPoint(cell);
    if (point == NO_POINT || (point > NO_POINT && mark == Mark.POINT)) {
      return Double.parseDouble(cell);
    }
    // Without other evidence, the two usual dialects decide: 1.234 between commas, 1,234 between
    // semicolons.
    Mark used = mark != null ? mark : separator == ';' ? Mark.COMMA : Mark.POINT;
    if (mark == null
        && DOUBTFUL.matcher(cell).matches()
        && (separator == ';' ? cell.contains(".") : separator != ',' || cell.contains(","))) {
      throw new BadInputException(
          Fault.MALFORMED,
          Text.quote(cell)
              + " may hold a decimal mark or a thousands mark; say which with --decimal point or"
              + " --decimal comma");
    }
    if (!isNumber(cell)
        || !(used == Mark.POINT ? WITH_POINT : WITH_COMMA).matcher(cell).matches()) {
      throw new BadInputException(
          Fault.MALFORMED,
          "%s must be a number with a decimal %s, not %s"
              .formatted(column, used == Mark.POINT ? "point" : "comma", Text.quote(cell)));
    }
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == (used == Mark.POINT ? '.' : ',')) {
        plain.append('.');
      } else if (".,'’ ".indexOf(c) < 0) {
        plain.append(c == '−' ? '-' : c);
      }
    }
    return Checks.within(column, Double.parseDouble(plain.toString()), -1e18, 1e18);
  }

  /** Where the point stands in a number such as -12.5. Most cells are such, and need no pattern. */
  private static int plainPoint(String cell) {
    int first = cell.startsWith("-") ? 1 : 0;
    int point = NO_POINT;
    for (int i = first; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == '.' && point == NO_POINT && i > first) {
        point = i;
      } else if (c < '0' || c > '9') {
        return NOT_PLAIN;
      }
    }
    return cell.length() > first && cell.length() <= 18 ? point : NOT_PLAIN;
  }

  private static Pattern form(String group, String decimal) {
    return Pattern.compile(
        "[-+−]?(\\d*|[1-9]\\d{0,2}(" + group + "\\d{3})+)(" + decimal + "\\d*)?([eE][-+]?\\d+)?");
  }
}
