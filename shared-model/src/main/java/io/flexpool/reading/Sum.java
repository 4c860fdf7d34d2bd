package io.flexpool.reading;

import io.flexpool.input.Checks;
import io.flexpool.series.Samples;
import io.flexpool.series.Series;
import io.flexpool.series.Understood;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Several columns as one power. */
final class Sum {
  private Sum() {}

  /**
   * A slot that one part lacks is missing, unless the parts take turns, as the registers of a day
   * and a night tariff do.
   */
  static Understood of(List<Understood> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    List<Series> series = aligned(parts);
    boolean inTurns = takeTurns(series);
    int slots = series.get(0).size();
    long origin = series.get(0).start().getEpochSecond();
    double[] kw = new double[slots];
    Arrays.setAll(
        kw,
        slot ->
            series.stream()
                .mapToDouble(each -> each.values().get(slot))
                .filter(value -> !inTurns || !Double.isNaN(value))
                .reduce(Double::sum)
                .orElse(Double.NaN));
    Understood first = parts.get(0);
    return new Understood(
        parts.stream().map(Understood::column).collect(Collectors.joining(" + ")),
        first.unit(),
        parts.stream()
            .map(
                part ->
                    part.unit() == first.unit()
                        ? part.form()
                        : part.fileUnit() + ", " + part.form())
            .distinct()
            .collect(Collectors.joining(" + ")),
        parts.stream().mapToLong(Understood::stepSeconds).max().orElseThrow(),
        parts.stream().allMatch(Understood::regular),
        first.zone(),
        parts.stream()
            .mapToInt(Understood::rows)
            .reduce(inTurns ? Integer::sum : Math::max)
            .orElseThrow(),
        new Samples(
            LongStream.range(0, slots).map(slot -> origin + slot * Slots.SECONDS).toArray(),
            LongStream.rangeClosed(1, slots).map(slot -> origin + slot * Slots.SECONDS).toArray(),
            kw,
            0));
  }

  static boolean areInTurns(List<Understood> parts) {
    return takeTurns(aligned(parts));
  }

  private static boolean takeTurns(List<Series> series) {
    return IntStream.range(0, series.get(0).size())
        .allMatch(
            slot -> series.stream().filter(it -> !Double.isNaN(it.values().get(slot))).count() < 2);
  }

  private static List<Series> aligned(List<Understood> parts) {
    List<Series> series = parts.stream().map(Understood::series).toList();
    Instant start = series.stream().map(Series::start).min(Instant::compareTo).orElseThrow();
    Instant end = series.stream().map(Series::end).max(Instant::compareTo).orElseThrow();
    Checks.require(
        Duration.between(start, end).toDays() <= 11 * 366,
        "the columns pass the limit of 11 years");
    return series.stream().map(each -> each.window(start, Slots.index(start, end))).toList();
  }
}
