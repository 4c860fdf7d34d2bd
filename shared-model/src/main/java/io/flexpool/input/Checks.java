package io.flexpool.input;

import java.util.regex.Pattern;

/** The checks that records run on their components. Field names are those on the wire. */
public final class Checks {
  /** Past this, a power is a mistake of unit. It also keeps every sum finite. */
  public static final double MAX_POWER_KW = 1e9;

  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");

  private Checks() {}

  public static void require(boolean holds, String reason) {
    if (!holds) {
      throw new BadInputException(Fault.INVALID_VALUE, reason);
    }
  }

  public static double within(String field, double value, double min, double max) {
    if (!Double.isFinite(value)) {
      throw new BadInputException(
          Fault.NOT_FINITE, field + " must be a finite number, not " + value);
    }
    if (value < min || value > max) {
      throw new BadInputException(
          Fault.INVALID_VALUE,
          "%s must be from %s to %s, not %s"
              .formatted(field, Text.number(min), Text.number(max), Text.number(value)));
    }
    return value;
  }

  /** As {@link #within}, but lets a missing value (NaN) pass. */
  public static double withinOrMissing(String field, double value, double min, double max) {
    return Double.isNaN(value) ? value : within(field, value, min, max);
  }

  public static void length(String field, int actual, int min, int max) {
    if (actual < min || actual > max) {
      String wanted = min == max ? "" + min : min + " to " + max;
      throw new BadInputException(
          Fault.WRONG_LENGTH, field + " has " + actual + " entries but needs " + wanted);
    }
  }

  /** The id of a pool or an asset. It can stand in a topic or a URL as it is. */
  public static String id(String field, String value) {
    if (!ID.matcher(value).matches()) {
      throw new BadInputException(
          Fault.INVALID_VALUE,
          field
              + " must be 1 to 64 letters, digits, '-' or '_', starting with a letter or digit, not"
              + " "
              + Text.quote(value));
    }
    return value;
  }
}
