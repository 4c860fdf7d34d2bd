package io.flexpool.table;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The zone of a table's times, where its header, the lines above it or its format say so. */
final class StatedZone {
  private static final Pattern UTC =
      Pattern.compile(
          "(?<![a-z])(?:utc|gmt)(?: ?([-+](?:0?\\d|1[0-4])(?::[0-5]\\d)?)(?![\\d:]))?(?![a-z])");
  private static final Pattern CENTRAL_EUROPE =
      Pattern.compile("(?<![a-z])(cet|cest|mez|mesz)(?![a-z])");

  /** The time columns of the DWD and of MeteoSwiss. */
  private static final Pattern ALWAYS_UTC =
      Pattern.compile("mess_datum(_beginn|_ende)?|reference_timestamp");

  /** Not "(UTC+01:00) Amsterdam", which has summer time too. */
  private static final Pattern UTC_ABOVE =
      Pattern.compile(
          "(?i)(time ?zone|zeitzone|(times?|dates?)\\b.{0,80} in)\\W{1,4}utc(?! ?[-+\\w])");

  private StatedZone() {}

  static Optional<ZoneId> of(String timeTitles, List<Row> above) {
    Matcher utc = UTC.matcher(timeTitles);
    if (utc.find()) {
      return Optional.of(
          utc.group(1) == null
              ? ZoneOffset.UTC
              : ZoneOffset.of(utc.group(1).replaceFirst("^(.)(\\d:)", "$10$2")));
    }
    if (CENTRAL_EUROPE.matcher(timeTitles).find()) {
      return Optional.of(ZoneId.of("CET"));
    }
    // As Open-Meteo writes it.
    for (int i = 0; i + 1 < above.size(); i++) {
      String seconds = above.get(i + 1).cell(above.get(i).cells().indexOf("utc_offset_seconds"));
      if (seconds.matches("-?[0-5]?\\d{1,4}")) {
        return Optional.of(ZoneOffset.ofTotalSeconds(Integer.parseInt(seconds)));
      }
    }
    boolean isUtc =
        ALWAYS_UTC.matcher(timeTitles).matches()
            || above.stream()
                .limit(Math.max(above.size() - 1, 0))
                .anyMatch(row -> UTC_ABOVE.matcher(String.join(" ", row.cells())).find());
    return isUtc ? Optional.of(ZoneOffset.UTC) : Optional.empty();
  }
}
