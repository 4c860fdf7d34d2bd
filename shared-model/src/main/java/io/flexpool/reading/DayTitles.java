package io.flexpool.reading;

import io.flexpool.input.Checks;
import io.flexpool.table.Row;
import io.flexpool.table.Stamp;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The titles of a table with a column for each time of day.
 *
 * @param times each such column's time of day, or its range of them, in the header's order
 * @param numberedSeconds the length of an interval if the titles count them, as "Hour 1" does;
 *     otherwise 0
 * @param words what all these titles say besides, such as a unit
 */
record DayTitles(Map<Integer, String> times, int numberedSeconds, String words) {
  private static final int DAY = 86_400;
  private static final int FEWEST = 4;
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(\\D*?)(\\d\\d?(?::\\d\\d){0,2}(?: ?[ap]m)?(?: ?[-–] ?\\d\\d?(?::\\d\\d){0,2}(?:"
              + " ?[ap]m)?)?)(\\D*)");

  /** A letter after the number tells autumn's repeated hour from the first. */
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)(\\D*?)(\\d{1,4})(?: ?[abx](?!\\p{L}))?(\\D*)");

  private static final Pattern COUNTS_TIME =
      Pattern.compile(
          "(?iu)|h|hh|he|hr|hour("
              + " ending)?|h?ora|heure|stunde|std|uur|q|qh|sp|period[eo]?|interval|v?k?wh?|v");

  /** Empty if the row is no such header. */
  static Optional<DayTitles> of(Row header) {
    return byClock(header).or(() -> byNumber(header));
  }

  private static Optional<DayTitles> byClock(Row header) {
    Group group = Group.largest(header, CLOCK, Stamp::isTimeOfDay);
    if (group.middles.size() < FEWEST) {
      return Optional.empty();
    }
    Map<Integer, String> times = new LinkedHashMap<>(group.middles);
    int last = Collections.max(times.keySet());
    // The last interval's end belongs to the same row.
    times.computeIfPresent(
        last,
        (column, time) -> time.matches("(?i)0?0:00(:00)?|12:00 ?am|23:59(:59)?") ? "24:00" : time);
    times.replaceAll((column, time) -> time.replaceFirst(" ?[-–] ?", " - "));
    return Optional.of(new DayTitles(times, 0, group.words));
  }

  /** The refusal of numbered columns that may or may not be times of day. */
  static String unclearNumbers(long count) {
    return "has %s numbered columns beside each date; if they are times of day, title them as 00:00-01:00 is"
        .formatted(count);
  }

  private static Optional<DayTitles> byNumber(Row header) {
    Group group = Group.largest(header, NUMBERED, any -> true);
    List<Integer> numbers =
        group.middles.values().stream().map(Integer::valueOf).distinct().sorted().toList();
    int count = numbers.size();
    int perHour =
        IntStream.of(1, 2, 4, 6, 12)
            .filter(each -> count == 24 * each || count == 25 * each)
            .findFirst()
            .orElse(0);
    if (perHour == 0) {
      return Optional.empty();
    }
    int step = 3600 / perHour;
    int first = numbers.get(0);
    boolean counts = first <= 1 && numbers.get(count - 1) == first + count - 1;
    ToIntFunction<Integer> asClock = number -> number / 100 * 3600 + number % 100 * 60;
    boolean areClocks =
        asClock.applyAsInt(first) <= step
            && IntStream.range(0, count)
                .allMatch(
                    i ->
                        asClock.applyAsInt(numbers.get(i)) == asClock.applyAsInt(first) + i * step);
    Checks.require(
        (counts || areClocks)
            && COUNTS_TIME
                .matcher(group.words.replaceAll("[(\\[].*", "").replaceAll("[\\W_]+", " ").strip())
                .matches(),
        unclearNumbers(count));
    Map<Integer, String> times = new LinkedHashMap<>(group.middles);
    times.replaceAll(
        (column, text) -> {
          int number = Integer.parseInt(text);
          int start = (number - first) * step;
          return areClocks
              ? clock(asClock.applyAsInt(number))
              : start >= DAY ? "" : clock(start) + " - " + clock(start + step);
        });
    return Optional.of(new DayTitles(times, areClocks ? 0 : step, group.words));
  }

  private static String clock(int second) {
    return String.format(Locale.ROOT, "%02d:%02d", second / 3600, second % 3600 / 60);
  }

  /** Titles that differ only in their middle. */
  private record Group(String words, Map<Integer, String> middles) {
    static Group largest(Row header, Pattern form, Predicate<String> fits) {
      Map<String, Map<Integer, String>> groups = new LinkedHashMap<>();
      for (int column = 0; column < header.cells().size(); column++) {
        Matcher title = form.matcher(header.cell(column));
        if (header.cell(column).length() < 100 && title.matches() && fits.test(title.group(2))) {
          groups
              .computeIfAbsent(
                  (title.group(1) + " " + title.group(3)).strip(), unused -> new LinkedHashMap<>())
              .put(column, title.group(2));
        }
      }
      List<Group> sorted =
          groups.entrySet().stream()
              .map(each -> new Group(each.getKey(), each.getValue()))
              .sorted(Comparator.comparingInt(each -> -each.middles.size()))
              .toList();
      Checks.require(
          sorted.size() < 2 || sorted.get(1).middles.size() < 24,
          "has several columns for each time of day; keep those of one quantity");
      return sorted.isEmpty() ? new Group("", Map.of()) : sorted.get(0);
    }
  }
}
