package io.flexpool.service.intake;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.logging.Logger;

/** Counts and logs refused input, and remembers the latest cases. */
@Singleton
public class Refusals {
  private static final Logger LOG = Logger.getLogger(Refusals.class.getName());
  private static final int KEPT = 100;

  /** {@code place} is the topic or the route. */
  public record Refusal(Instant at, String place, String cause, String detail) {}

  private final MeterRegistry meters;
  private final Clock clock;
  private final Deque<Refusal> latest = new ArrayDeque<>();

  Refusals(MeterRegistry meters, Clock clock) {
    this.meters = meters;
    this.clock = clock;
  }

  /** {@code source} is "mqtt" or "rest". */
  public synchronized void add(String source, String place, BadInputException refusal) {
    String cause = refusal.fault().label();
    LOG.warning("refused " + Text.quote(place) + " (" + cause + "): " + refusal.getMessage());
    latest.addFirst(
        new Refusal(
            clock.instant(),
            place.substring(0, Math.min(place.length(), 200)),
            cause,
            refusal.getMessage()));
    if (latest.size() > KEPT) {
      latest.removeLast();
    }
    meters.counter("flexpool.input.refused", "source", source, "cause", cause).increment();
  }

  /** Newest first. */
  public synchronized List<Refusal> latest() {
    return List.copyOf(latest);
  }
}
