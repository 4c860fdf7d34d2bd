package io.flexpool.agent.internal.control;

import io.flexpool.message.Feedback;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** The latest feedback on the grid's load, and on that of the home's station. */
public final class FeedbackOrders {
  /** It ends by the gateway's own clock at the latest a lifetime after it came. */
  private record Heard(Feedback order, Instant at) {
    boolean holds(Instant now) {
      return now.isBefore(order.until())
          && Duration.between(at, now).abs().compareTo(Feedback.MAX_LIFETIME) < 0;
    }
  }

  /** By whether it is a station's. */
  private final Map<Boolean, Heard> latest = new HashMap<>();

  /** One that was overtaken on its way is ignored. */
  public void hear(Feedback order, Instant now) {
    latest.merge(
        order.station() != null,
        new Heard(order, now),
        (old, next) ->
            old.holds(now) && old.order.issuedAt().isAfter(order.issuedAt()) ? old : next);
  }

  /** The highest that holds; empty if none does. */
  public OptionalDouble level(Instant now) {
    return latest.values().stream()
        .filter(heard -> heard.holds(now))
        .mapToDouble(heard -> heard.order.level())
        .max();
  }
}
