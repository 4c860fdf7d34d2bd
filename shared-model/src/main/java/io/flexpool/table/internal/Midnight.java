package io.flexpool.table.internal;

import java.util.regex.Pattern;

/** The time 00:00, which spreadsheets add to a cell that means a date alone. */
public final class Midnight {
  private static final Pattern AT_END =
      Pattern.compile("(?i)[T ]+(0?0:00(:00(\\.0+)?)?|12:00(:00)? ?am)$");

  private Midnight() {}

  public static boolean ends(String cell) {
    return AT_END.matcher(cell).find();
  }

  public static String strip(String cell) {
    return AT_END.matcher(cell).replaceFirst("");
  }
}
