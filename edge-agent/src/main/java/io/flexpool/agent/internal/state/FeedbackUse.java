package io.flexpool.agent.internal.state;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.time.Instant;

/**
 * How much of its owner's allowance feedback has used. A run is booked in full as it begins, and
 * the rest is given back at its end. So it is stored twice for each run, and a crash cannot pass a
 * cap.
 *
 * @param dayEnd the end of the day that {@code minutes} and {@code runs} count for
 * @param earlierMinutes those of the days before, of which each day forgets a part
 * @param restUntil no run begins before it
 */
public record FeedbackUse(
    Instant dayEnd, double minutes, int runs, double earlierMinutes, Instant restUntil) {
  public static final FeedbackUse NONE = new FeedbackUse(Instant.EPOCH, 0, 0, 0, Instant.EPOCH);

  /** Half of a day's service is forgotten in three days. */
  private static final double KEPT_PER_DAY = 0.8;

  /** The same as it counts on a day. A clock that is set back gives no new allowance. */
  public FeedbackUse on(LocalDay day) {
    if (!day.end().isAfter(dayEnd) && day.plusDays(2).end().isAfter(dayEnd)) {
      return this;
    }
    long days = Duration.between(dayEnd, day.end()).abs().toDays();
    return new FeedbackUse(
        day.end(),
        0,
        0,
        (earlierMinutes + minutes) * Math.pow(KEPT_PER_DAY, (double) days),
        restUntil.isAfter(day.plusDays(1).end()) ? Instant.EPOCH : restUntil);
  }

  public FeedbackUse plus(double moreMinutes, int moreRuns, Instant nextRestUntil) {
    return new FeedbackUse(
        dayEnd, Math.max(minutes + moreMinutes, 0), runs + moreRuns, earlierMinutes, nextRestUntil);
  }

  public static FeedbackUse read(JsonObject json) {
    return new FeedbackUse(
        json.instant("day_end"),
        json.number("minutes"),
        json.integer("runs"),
        json.number("earlier_minutes"),
        json.instant("rest_until"));
  }

  public JsonBuilder write() {
    return new JsonBuilder()
        .put("day_end", dayEnd)
        .put("minutes", minutes)
        .put("runs", runs)
        .put("earlier_minutes", earlierMinutes)
        .put("rest_until", restUntil);
  }
}
