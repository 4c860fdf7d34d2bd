package io.flexpool.protocols.openadr;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntBiFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A report that an event asks for and that a pool can give.
 *
 * @param index its place among the event's reportDescriptors
 * @param energy whether it is in kWh, and not in kW
 */
public record ReportRequest(
    int index,
    String payloadType,
    Figure figure,
    boolean energy,
    int startInterval,
    int numIntervals,
    boolean historical,
    int frequency,
    int repeat) {
  private static final int MAX_INTERVALS = 3000;

  /** After an outage, so many of the reports that were missed are made up for. */
  private static final int MAX_MISSED = 100;

  /** Gateways report a slot just after its end. */
  private static final Duration GRACE = Duration.ofMinutes(2);

  /** What is known of a pool, in kW by slot. */
  public enum Figure {
    MEASURED,
    BASELINE,
    EFFECT,
    FORECAST,
    SHEDDABLE
  }

  /** One report: its number from 0, and the intervals that it covers. */
  public record Due(long number, List<Interval> intervals) {}

  static ReportRequest read(int index, JsonObject json) {
    String type = json.text("payloadType");
    boolean historical =
        json.has("historical")
            ? json.flag("historical")
            : !List.of("USAGE_FORECAST", "LOAD_SHED_DELTA_AVAILABLE").contains(type);
    Figure figure =
        switch (type) {
          case "USAGE", "DEMAND", "READING" -> historical ? Figure.MEASURED : Figure.FORECAST;
          case "BASELINE" -> Figure.BASELINE;
          case "DELTA_USAGE" -> Figure.EFFECT;
          case "USAGE_FORECAST" -> Figure.FORECAST;
          case "LOAD_SHED_DELTA_AVAILABLE" -> Figure.SHEDDABLE;
          default ->
              throw new BadInputException(
                  Fault.INVALID_VALUE, "the pool does not know " + Text.quote(type));
        };
    String units =
        json.has("units")
            ? json.text("units").toUpperCase(Locale.ROOT)
            : type.contains("USAGE") ? "KWH" : "KW";
    Checks.require(
        units.equals("KW") || (units.equals("KWH") && !type.equals("READING")),
        "the pool does not know " + type + " in " + Text.quote(units));
    Checks.require(
        !json.has("readingType") || !json.text("readingType").equals("PEAK"),
        "the pool knows only means over 15 minutes, and no PEAK");
    ToIntBiFunction<String, Integer> number =
        (name, usual) ->
            json.has(name)
                ? (int)
                    Checks.within(
                        name, json.integer(name), -1, name.equals("repeat") ? 1e9 : MAX_INTERVALS)
                : usual;
    return new ReportRequest(
        index,
        type,
        figure,
        units.equals("KWH"),
        number.applyAsInt("startInterval", -1),
        number.applyAsInt("numIntervals", -1),
        historical,
        number.applyAsInt("frequency", -1),
        number.applyAsInt("repeat", 1));
  }

  /**
   * Those that have come due after one time and by another. With no {@code after}, only the latest.
   */
  public List<Due> due(Timeline timeline, @Nullable Instant after, Instant now) {
    if (timeline.isEmpty() || numIntervals == 0) {
      return List.of();
    }
    Duration round = timeline.round();
    // Reports come due in order, so the first that has not is found by halving.
    long low = 0;
    for (long high = repeat < 0 ? 1L << 32 : repeat; low < high; ) {
      long middle = (low + high) / 2;
      if (dueAt(timeline, round, middle).filter(at -> !at.isAfter(now)).isPresent()) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return LongStream.range(Math.max(0, low - (after == null ? 1 : MAX_MISSED)), low)
        .filter(
            number ->
                dueAt(timeline, round, number)
                    .filter(at -> at.isAfter(after == null ? now.minus(Duration.ofDays(1)) : after))
                    .isPresent())
        .mapToObj(number -> new Due(number, covered(timeline, round, number)))
        .toList();
  }

  private Optional<Instant> dueAt(Timeline timeline, Duration round, long number) {
    return timeline
        .get(anchor(timeline, number), round)
        .map(interval -> historical ? interval.end().plus(GRACE) : interval.start());
  }

  private List<Interval> covered(Timeline timeline, Duration round, long number) {
    long first =
        historical ? anchor(timeline, number) - size(timeline) + 1 : anchor(timeline, number);
    return LongStream.range(Math.max(first, 0), first + size(timeline))
        .mapToObj(each -> timeline.get(each, round))
        .flatMap(Optional::stream)
        .toList();
  }

  /** The last interval of a report on the past, and the first of a forecast. */
  private long anchor(Timeline timeline, long number) {
    int step = frequency > 0 ? frequency : size(timeline);
    int first =
        startInterval >= 0
            ? startInterval
            : !historical
                ? 0
                : repeat != 1 || timeline.implied() ? step - 1 : timeline.intervals().size() - 1;
    return first + number * step;
  }

  private int size(Timeline timeline) {
    return numIntervals > 0
        ? numIntervals
        : historical && frequency > 0 && repeat != 1
            ? frequency
            : Math.min(timeline.intervals().size(), MAX_INTERVALS);
  }
}
