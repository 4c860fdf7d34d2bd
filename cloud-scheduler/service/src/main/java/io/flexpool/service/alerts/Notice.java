package io.flexpool.service.alerts;

import io.flexpool.json.JsonBuilder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/**
 * What a channel is told.
 *
 * @param alert its name, or "test"
 * @param pool empty for the service as a whole
 */
record Notice(
    String alert,
    String pool,
    String summary,
    String advice,
    Instant beganAt,
    Optional<Instant> endedAt) {
  static Notice of(Alert alert, String pool, Instant beganAt, Optional<Instant> endedAt) {
    return new Notice(
        JsonBuilder.label(alert), pool, alert.summary(), alert.advice(), beganAt, endedAt);
  }

  static Notice test(String actor, Instant now) {
    return new Notice(
        "test",
        "",
        "This is a test",
        actor + " has tried this channel. Nothing is wrong.",
        now,
        Optional.empty());
  }

  String subject() {
    return "[flexpool] "
        + (endedAt.isPresent() ? "Ended: " : "")
        + (pool.isEmpty() ? "" : "Pool " + pool + ": ")
        + summary;
  }

  String body() {
    String began = "It began at " + beganAt.truncatedTo(ChronoUnit.SECONDS);
    return endedAt
        .map(end -> began + ", and ended at " + end.truncatedTo(ChronoUnit.SECONDS) + ".")
        .orElse(advice + "\n" + began + ".");
  }

  /** Chat services show its field text. */
  String toJson() {
    JsonBuilder json =
        new JsonBuilder()
            .put("text", subject() + "\n" + body())
            .put("status", endedAt.isPresent() ? "ended" : "raised")
            .put("alert", alert)
            .put("pool", pool)
            .put("summary", summary)
            .put("began_at", beganAt);
    endedAt.ifPresent(end -> json.put("ended_at", end));
    return json.toString();
  }
}
