package io.flexpool.planner.load;

import io.flexpool.message.Feedback;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the level of {@link Feedback} that keeps each slot's mean of a load under a limit. It takes
 * readings at any step up to five minutes.
 *
 * @param level as it was at {@code at}
 * @param shownLevel the part of it that the homes have had time to show on the meter
 */
public record FeedbackLoop(Instant at, double level, double shownLevel) {
  public static final FeedbackLoop IDLE = new FeedbackLoop(Instant.EPOCH, 0, 0);

  /**
   * A reading that is older says nothing of now. A meter may stamp five minutes' mean with their
   * start.
   */
  public static final Duration MAX_READING_AGE = Duration.ofMinutes(7);

  /** The homes let go this long after the last reading at the latest. */
  public static final Duration LIFETIME = Duration.ofMinutes(10);

  /** A heat pump takes about this long to show a change. */
  private static final double RESPONSE_SECONDS = 120;

  /** What a slot has used too much is made up over this long at least. */
  private static final double MAKING_UP_SECONDS = 300;

  /**
   * Of what a slot has saved only this share is spent, since the next slot begins at that power.
   */
  private static final double SPENT_SHARE = 0.5;

  /** A level that differs less is not worth a message. */
  private static final double LEAST_CHANGE = 0.02;

  /** Readings are averaged over this long, so that a kettle lowers nobody. */
  private static final Duration SMOOTHING = Duration.ofSeconds(30);

  /** The load moves by about this share of the homes' power between the levels 0 and 1. */
  private static final double LOWERING_GAIN = 0.7;

  /**
   * The same on release. It is far higher, since homes that are released together catch up
   * together, and must then rest.
   */
  private static final double RELEASE_GAIN = 5;

  /**
   * The loop aims so many kW under its limit for the root of the homes' kW, since compressors start
   * and stop by chance.
   */
  private static final double MARGIN = 0.6;

  /** A few homes would be used up by that margin alone, so it is at most this share of their kW. */
  private static final double MOST_MARGIN = 0.1;

  /**
   * What a load is to be held at.
   *
   * @param expectedKw the load as it is planned, of which only the changes count; it may be missing
   * @param homesKw what the homes that hear the feedback usually draw now
   */
  public record Target(HoldingLine line, Series expectedKw, double homesKw) {
    /**
     * For a day's load as it is forecast, and the offsets that are booked. {@code homesKw} is their
     * baseline in the slot.
     */
    public static Target of(
        HoldingLine line,
        LocalDay day,
        SlotValues unsteeredKw,
        SlotValues offsetsKw,
        double homesKw,
        int slot) {
      return new Target(
          line,
          new Series(
              day.start(),
              SlotValues.generate(day.slots(), t -> unsteeredKw.get(t) + offsetsKw.get(t))),
          homesKw + Math.max(offsetsKw.get(slot), 0));
    }
  }

  /** From this time on, readings are needed. */
  public static Instant needsReadingsFrom(Instant now) {
    return Slots.floor(now).minus(MAX_READING_AGE);
  }

  /** The readings are in order of time. Without a current one, the loop is idle. */
  public FeedbackLoop after(List<LoadReading> readings, Target target, Instant now) {
    if (readings.isEmpty() || last(readings).time().isBefore(now.minus(MAX_READING_AGE))) {
      return new FeedbackLoop(now, 0, 0);
    }
    double seconds = Math.max(seconds(at, now), 0);
    double shown =
        seconds > LIFETIME.toSeconds()
            ? 0
            : level + (shownLevel - level) * Math.exp(-seconds / RESPONSE_SECONDS);
    double excessKw =
        presentKw(readings)
            + comingKw(last(readings).time(), target, now)
            - allowedKw(
                readings, target.line.kwAt(shown) - marginKw(Math.max(target.homesKw, 0)), now);
    double gainKw = Math.max(target.homesKw, 1) * (excessKw > 0 ? LOWERING_GAIN : RELEASE_GAIN);
    double next = Math.min(shown + excessKw / gainKw, 1);
    return new FeedbackLoop(now, next < 0.005 ? 0 : next, shown);
  }

  /** Whether homes that last heard {@code sent} should hear of this. A rise goes out at once. */
  public boolean isNewsAfter(FeedbackLoop sent) {
    double seconds = Math.abs(seconds(sent.at, at));
    return level >= sent.level + LEAST_CHANGE
        || (sent.level > 0
            && (level == 0 || level <= sent.level - LEAST_CHANGE)
            && seconds >= SMOOTHING.toSeconds())
        || (level > 0 && seconds >= RESPONSE_SECONDS);
  }

  public Feedback toFeedback(@Nullable String station, Instant now) {
    return new Feedback(station, now, now.plus(LIFETIME), level);
  }

  private static double marginKw(double homesKw) {
    return Math.min(MARGIN * Math.sqrt(homesKw), MOST_MARGIN * homesKw);
  }

  private static double presentKw(List<LoadReading> readings) {
    Instant from = last(readings).time().minus(SMOOTHING);
    return readings.stream()
        .filter(each -> each.time().isAfter(from))
        .mapToDouble(LoadReading::kw)
        .average()
        .orElseThrow();
  }

  /** How much the plan and the forecast expect the load to change from a reading on. */
  private static double comingKw(Instant readAt, Target target, Instant now) {
    double kw =
        target.expectedKw.at(now.plusSeconds((long) RESPONSE_SECONDS))
            - target.expectedKw.at(readAt);
    return Double.isNaN(kw) ? 0 : kw;
  }

  /** The power with which the slot ends at its limit. */
  private static double allowedKw(List<LoadReading> readings, double limitKw, Instant now) {
    Instant start = Slots.floor(now);
    double savedKwSeconds = 0;
    for (int i = 0; i < readings.size(); i++) {
      Instant from = Collections.max(List.of(start, readings.get(i).time()));
      Instant until = i + 1 < readings.size() ? readings.get(i + 1).time() : now;
      savedKwSeconds += (limitKw - readings.get(i).kw()) * Math.max(seconds(from, until), 0);
    }
    double kw = savedKwSeconds / Math.max(seconds(now, Slots.plus(start, 1)), MAKING_UP_SECONDS);
    return limitKw + (kw > 0 ? SPENT_SHARE * kw : kw);
  }

  private static LoadReading last(List<LoadReading> readings) {
    return readings.get(readings.size() - 1);
  }

  private static double seconds(Instant from, Instant until) {
    return Duration.between(from, until).toMillis() / 1000.0;
  }
}
