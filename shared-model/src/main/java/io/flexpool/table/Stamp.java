package io.flexpool.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A time as a cell spells it, before zone and order of day and month are known.
 *
 * @param day the first of day and month as written, if {@code eitherOrder}
 * @param second of the day, up to 24:00; -1 for a date alone
 * @param lengthSeconds of a range, by the clock; 0 for a single time
 */
public record Stamp(
    int year,
    int month,
    int day,
    boolean eitherOrder,
    int second,
    @Nullable ZoneOffset offset,
    int lengthSeconds) {
  private static final String CLOCK =
      "(\\d{1,2})[:.h](\\d\\d)(?:[:.](\\d\\d)(?:[.,]\\d{1,9})?)? ?([ap]\\.?m\\.?)?(?: ?uhr)?";
  private static final Pattern TIME =
      Pattern.compile(
          CLOCK
              + " ?(z|utc|gmt|ces?t|mes?z|(?:utc|gmt)?[-+]\\d\\d?(?::?\\d\\d)?)?(?:"
              + " ?[(\\[][^)\\]]*[)\\]])?");

  /** The usual spelling, which is tried first for speed alone. */
  private static final Pattern ISO =
      Pattern.compile(
          "([12]\\d{3})-(0[1-9]|1[0-2])-(0[1-9]|[1-3]\\d)[T"
              + " ]([01]\\d|2[0-3]):([0-5]\\d)(?::([0-5]\\d)(?:\\.\\d{1,9})?)?(Z|[-+]\\d\\d:\\d\\d)?");

  private static final Pattern CLOCK_RANGE =
      Pattern.compile("(\\d\\d?:\\d\\d(?::\\d\\d)?) ?- ?(\\d\\d?:\\d\\d)");

  /** An hour as the markets write it: "00 - 01", "Kl. 23-24" or "7h-8h". */
  private static final Pattern HOUR_RANGE =
      Pattern.compile("(?i)(?<=^|\\d )(?:kl\\.? ?)?(\\d\\d?)h? ?[-–] ?(\\d\\d?)(?:h| uhr)?$");

  /** Where dates have dots, nobody writes an offset west of Greenwich. */
  private static final Pattern DOTTED_RANGE =
      Pattern.compile("^(\\d\\d?\\.\\d\\d?\\.\\d{4} \\d\\d?:\\d\\d)-(\\d\\d?:\\d\\d)$");

  private static final Pattern RANGE = Pattern.compile(" (?:-|–|to|bis) |–|/(?=\\d{4}-)");
  private static final Pattern DATE =
      Pattern.compile(
          "(?:[a-z]{2,9}[.,]{0,2} )??(\\d{1,4}|[a-z]{3,9})([-./ ]) ?(\\d{1,2}|[a-z]{3,9})[-./"
              + " ,]{1,2}(\\d{1,4})(?:(?:t|,? +|_)(.+))?");
  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)(0[1-9]|1[0-2])([0-3]\\d)[:t"
              + " ]?([0-2]\\d)(\\d\\d)?(\\d\\d)?(?:[.,]0+)?(z?)");
  private static final Pattern EPOCH =
      Pattern.compile("(\\d{10})(\\d{3}|\\d{6}|\\d{9}|[.,]\\d{1,9})?");
  private static final Pattern WEEKDAY = Pattern.compile("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
  private static final int DAY = 86_400;

  public static Optional<Stamp> parse(String cell) {
    if (cell.length() < 6 || cell.length() > 120) {
      return Optional.empty();
    }
    try {
      Matcher iso = ISO.matcher(cell);
      if (iso.matches()) {
        return Optional.of(
            new Stamp(
                number(iso, 1),
                number(iso, 2),
                number(iso, 3),
                false,
                number(iso, 4) * 3600 + number(iso, 5) * 60 + number(iso, 6),
                iso.group(7) == null ? null : ZoneOffset.of(iso.group(7)),
                0));
      }
      String[] ends = RANGE.split(withRangeApart(withoutWeekday(cell.toLowerCase(Locale.ROOT))), 2);
      Optional<Stamp> start = single(ends[0].strip());
      return ends.length == 1 ? start : start.flatMap(from -> from.until(ends[1].strip()));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Whether a cell holds a time of day, or a range of them, without a date. */
  public static boolean isTimeOfDay(String cell) {
    return (cell.contains(":") || HOUR_RANGE.matcher(cell).matches())
        && parse("2000-01-01 " + spaced(cell)).isPresent();
  }

  /** In a column of its own, 01:00-02:00 is a range and no UTC offset. */
  static String spaced(String timeOfDay) {
    return CLOCK_RANGE.matcher(timeOfDay).replaceFirst("$1 - $2");
  }

  /** The time by the clock, as seconds since 1970 on that clock. */
  public long clockSeconds(boolean monthFirst) {
    boolean swap = eitherOrder && monthFirst;
    return LocalDate.of(year, swap ? day : month, swap ? month : day).toEpochDay() * DAY
        + Math.max(second, 0);
  }

  private static String withRangeApart(String text) {
    if (text.indexOf(':') >= 0) {
      return DOTTED_RANGE.matcher(text).replaceFirst("$1 - $2");
    }
    return HOUR_RANGE
        .matcher(text)
        .replaceFirst(
            hours ->
                (Integer.parseInt(hours.group(1)) + 1) % 24 == Integer.parseInt(hours.group(2)) % 24
                    ? "$1:00 - $2:00"
                    : "$0");
  }

  private static String withoutWeekday(String text) {
    return text.charAt(0) > '9' ? WEEKDAY.matcher(text).replaceFirst("") : text;
  }

  /** A range may end with its last second or minute, as 00:00 to 00:14:59 and 00:00 to 00:14 do. */
  private static int rounded(int lengthSeconds) {
    return lengthSeconds % 60 == 59
        ? lengthSeconds + 1
        : lengthSeconds % 900 == 840 ? lengthSeconds + 60 : lengthSeconds;
  }

  private Optional<Stamp> until(String text) {
    return single(text)
        .or(() -> at(text))
        .map(
            end -> {
              int shift =
                  offset == null || end.offset == null
                      ? 0
                      : offset.getTotalSeconds() - end.offset.getTotalSeconds();
              int length =
                  Math.floorMod(Math.max(end.second, 0) - Math.max(second, 0) + shift - 1, DAY) + 1;
              return new Stamp(year, month, day, eitherOrder, second, offset, rounded(length));
            });
  }

  private static Optional<Stamp> single(String text) {
    Matcher date = DATE.matcher(text);
    if (date.matches()) {
      String rest = date.group(5);
      return date(date).flatMap(day -> rest == null ? Optional.of(day) : day.at(rest));
    }
    Matcher compact = COMPACT.matcher(text);
    if (compact.matches()) {
      return Optional.of(
          new Stamp(
              number(compact, 1),
              number(compact, 2),
              number(compact, 3),
              false,
              LocalTime.of(number(compact, 4), number(compact, 5), number(compact, 6))
                  .toSecondOfDay(),
              compact.group(7).isEmpty() ? null : ZoneOffset.UTC,
              0));
    }
    Matcher epoch = EPOCH.matcher(text);
    if (!epoch.matches()) {
      return Optional.empty();
    }
    LocalDateTime time =
        LocalDateTime.ofEpochSecond(Long.parseLong(epoch.group(1)), 0, ZoneOffset.UTC);
    return Optional.of(
        new Stamp(
            time.getYear(),
            time.getMonthValue(),
            time.getDayOfMonth(),
            false,
            time.toLocalTime().toSecondOfDay(),
            ZoneOffset.UTC,
            0));
  }

  private static Optional<Stamp> date(Matcher parts) {
    String first = parts.group(1);
    int a = part(first);
    int b = part(parts.group(3));
    int c = part(parts.group(4));
    boolean nameFirst = first.charAt(0) > '9';
    boolean named = nameFirst || parts.group(3).charAt(0) > '9';
    boolean yearFirst = !nameFirst && first.length() == 4;
    int yearDigits = parts.group(4).length();
    if (a <= 0
        || b <= 0
        || (!named && parts.group(2).equals(" "))
        || (!yearFirst
            && yearDigits != 4
            && (yearDigits != 2 || (!named && parts.group(2).equals("-"))))) {
      return Optional.empty();
    }
    return Optional.of(
        yearFirst
            ? new Stamp(a, b, c, false, -1, null, 0)
            : new Stamp(
                yearDigits == 2 ? 2000 + c : c,
                nameFirst ? a : b,
                nameFirst ? b : a,
                !named && !parts.group(2).equals("."),
                -1,
                null,
                0));
  }

  private Optional<Stamp> at(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      return Optional.empty();
    }
    String half = time.group(4);
    int hour =
        half == null ? number(time, 1) : number(time, 1) % 12 + (half.startsWith("p") ? 12 : 0);
    int seconds = hour * 3600 + number(time, 2) * 60 + number(time, 3);
    return seconds > DAY || number(time, 2) > 59 || number(time, 3) > 59
        ? Optional.empty()
        : Optional.of(
            new Stamp(year, month, day, eitherOrder, seconds, offsetOf(time.group(5)), 0));
  }

  private static @Nullable ZoneOffset offsetOf(@Nullable String text) {
    return text == null
        ? null
        : switch (text) {
          case "z", "utc", "gmt" -> ZoneOffset.UTC;
          case "cet", "mez" -> ZoneOffset.ofHours(1);
          case "cest", "mesz" -> ZoneOffset.ofHours(2);
          default -> ZoneOffset.of(text.charAt(0) > '9' ? text.substring(3) : text);
        };
  }

  private static int part(String text) {
    return text.charAt(0) > '9' ? MONTHS.indexOf(text.substring(0, 3)) + 1 : Integer.parseInt(text);
  }

  private static int number(Matcher match, int group) {
    return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
  }
}
