package io.flexpool.message;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.time.Times;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a household allows: its comfort band and its daily limits.
 *
 * @param periods times of day with another band
 * @param belowK how far the room may be taken below what it would be by itself; infinite for any
 * @param aboveK the same, upwards
 * @param maxActivations in a day
 * @param maxFeedbackMinutes in a day
 */
public record HomeTerms(
    double minC,
    double maxC,
    List<Period> periods,
    double belowK,
    double aboveK,
    int maxActivations,
    int maxFeedbackMinutes) {
  private static final int MAX_PERIODS = 12;
  private static final double MAX_DISTANCE_K = 20;
  private static final int MAX_FEEDBACK_MINUTES = 12 * 60;
  private static final double LEAST_WIDTH_K = 1;

  /** The distances and the daily limits, which follow the bands in {@link #allowances}. */
  private static final int OTHER_SETTINGS = 4;

  /** A band by the wall clock. */
  public record Period(LocalTime from, LocalTime until, double minC, double maxC) {
    public Period {
      requireBand(minC, maxC);
    }
  }

  public HomeTerms {
    periods = List.copyOf(periods);
    requireBand(minC, maxC);
    Checks.length("periods", periods.size(), 0, MAX_PERIODS);
    requireDistance("comfort_below_k", belowK);
    requireDistance("comfort_above_k", aboveK);
    Checks.within("max_activations_per_day", maxActivations, 1, Offer.MAX_ACTIVATIONS);
    Checks.within("max_feedback_minutes_per_day", maxFeedbackMinutes, 0, MAX_FEEDBACK_MINUTES);
  }

  /** Only such terms can be compared. */
  public boolean hasPeriodsOf(HomeTerms other) {
    return times().equals(other.times());
  }

  /**
   * Each setting as the more comfortable of the two has it. A band stays as it is here if the two
   * overlap by less than 1 K.
   */
  public HomeTerms safest(HomeTerms other) {
    double[] own = allowances();
    double[] safest = other.allowances();
    Arrays.setAll(safest, i -> Math.min(own[i], safest[i]));
    for (int i = 0; i < own.length - OTHER_SETTINGS; i += 2) {
      if (safest[i + 1] < -safest[i] + LEAST_WIDTH_K) {
        System.arraycopy(own, i, safest, i, 2);
      }
    }
    return with(safest);
  }

  /**
   * These terms, with each setting that differs from {@code before} to {@code after} as it is
   * after. Empty if that leaves too narrow a band.
   */
  public Optional<HomeTerms> withChanges(HomeTerms before, HomeTerms after) {
    double[] from = before.allowances();
    double[] to = after.allowances();
    double[] next = allowances();
    Arrays.setAll(next, i -> from[i] == to[i] ? next[i] : to[i]);
    try {
      return Optional.of(with(next));
    } catch (BadInputException tooNarrow) {
      return Optional.empty();
    }
  }

  /** What differs from earlier terms, in words for a log. It is empty if nothing does. */
  public String changesFrom(HomeTerms before) {
    Map<String, String> old = before.inWords();
    return inWords().entrySet().stream()
        .filter(each -> !each.getValue().equals(old.get(each.getKey())))
        .map(
            each ->
                each.getKey()
                    + " "
                    + each.getValue()
                    + (old.containsKey(each.getKey())
                        ? " (was " + old.get(each.getKey()) + ")"
                        : ""))
        .collect(Collectors.joining("; "));
  }

  public static HomeTerms read(JsonObject json) {
    return new HomeTerms(
        json.number("comfort_min_c"),
        json.number("comfort_max_c"),
        json.list(
            "periods",
            period ->
                new Period(
                    Times.timeOfDay("from", period.text("from")),
                    Times.timeOfDay("until", period.text("until")),
                    period.number("comfort_min_c"),
                    period.number("comfort_max_c"))),
        json.numberOr("comfort_below_k", Double.POSITIVE_INFINITY),
        json.numberOr("comfort_above_k", Double.POSITIVE_INFINITY),
        json.integer("max_activations_per_day"),
        json.integer("max_feedback_minutes_per_day"));
  }

  public JsonBuilder write() {
    return new JsonBuilder()
        .put("comfort_min_c", minC)
        .put("comfort_max_c", maxC)
        .put(
            "periods",
            periods,
            period ->
                new JsonBuilder()
                    .put("from", period.from.toString())
                    .put("until", period.until.toString())
                    .put("comfort_min_c", period.minC)
                    .put("comfort_max_c", period.maxC))
        .put("comfort_below_k", belowK)
        .put("comfort_above_k", aboveK)
        .put("max_activations_per_day", maxActivations)
        .put("max_feedback_minutes_per_day", maxFeedbackMinutes);
  }

  private Map<String, String> inWords() {
    Map<String, String> words = new LinkedHashMap<>();
    words.put("band", band(minC, maxC));
    periods.forEach(
        period ->
            words.put(
                "band from " + period.from + " to " + period.until,
                band(period.minC, period.maxC)));
    words.put("cooler than usual by", distance(belowK));
    words.put("warmer than usual by", distance(aboveK));
    words.put("activations a day", Integer.toString(maxActivations));
    words.put("minutes of feedback a day", Integer.toString(maxFeedbackMinutes));
    return words;
  }

  private static String band(double minC, double maxC) {
    return Text.number(minC) + " to " + Text.number(maxC) + " °C";
  }

  private static String distance(double kelvin) {
    return Double.isInfinite(kelvin) ? "any" : Text.number(kelvin) + " K";
  }

  private List<List<LocalTime>> times() {
    return periods.stream().map(period -> List.of(period.from, period.until)).toList();
  }

  /** Every setting as a number of which less is more comfortable. Lower limits are negated. */
  private double[] allowances() {
    DoubleStream.Builder all = DoubleStream.builder().add(-minC).add(maxC);
    periods.forEach(period -> all.add(-period.minC).add(period.maxC));
    return all.add(belowK)
        .add(aboveK)
        .add(maxActivations)
        .add(maxFeedbackMinutes)
        .build()
        .toArray();
  }

  private HomeTerms with(double[] allowances) {
    int others = allowances.length - OTHER_SETTINGS;
    return new HomeTerms(
        -allowances[0],
        allowances[1],
        IntStream.range(0, periods.size())
            .mapToObj(
                i ->
                    new Period(
                        periods.get(i).from,
                        periods.get(i).until,
                        -allowances[2 * i + 2],
                        allowances[2 * i + 3]))
            .toList(),
        allowances[others],
        allowances[others + 1],
        (int) allowances[others + 2],
        (int) allowances[others + 3]);
  }

  private static void requireBand(double minC, double maxC) {
    Checks.within("comfort_min_c", minC, 0, 99);
    Checks.within("comfort_max_c", maxC, 0, 100);
    Checks.require(
        maxC >= minC + LEAST_WIDTH_K,
        "a band's upper limit must lie at least 1 K above its lower one");
  }

  private static void requireDistance(String field, double kelvin) {
    if (kelvin != Double.POSITIVE_INFINITY) {
      Checks.within(field, kelvin, 0, MAX_DISTANCE_K);
    }
  }
}
