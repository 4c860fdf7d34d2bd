package io.flexpool.agent.control;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** Watches the indoor temperature and its trend, and says when steering must end. */
final class ComfortGuard {
  /** Whatever a model says, the trend carries on for this long after the power has changed. */
  private static final Duration LAG = Duration.ofMinutes(15);

  /** Long enough that one step of a 0.1 K sensor is no trend. */
  private static final Duration TREND_WINDOW = Duration.ofMinutes(30);

  private record Sample(Instant at, double indoorC) {}

  private final Deque<Sample> recent = new ArrayDeque<>();
  private double indoorC = Double.NaN;
  private double projectedC = Double.NaN;
  private double minC;
  private double maxC;

  void observe(Instant now, double measuredC, Expectation expected) {
    Instant oldestKept = now.minus(TREND_WINDOW);
    recent.removeIf(sample -> sample.at.isBefore(oldestKept) || !sample.at.isBefore(now));
    minC = expected.minC();
    maxC = expected.maxC();
    indoorC = measuredC;
    projectedC = measuredC;
    if (Double.isNaN(measuredC)) {
      return;
    }
    recent.add(new Sample(now, measuredC));
    Sample oldest = recent.getFirst();
    long spanSeconds = Math.max(Duration.between(oldest.at, now).toSeconds(), LAG.toSeconds());
    projectedC += (measuredC - oldest.indoorC) * LAG.toSeconds() / spanSeconds;
  }

  /**
   * Why the room may not be steered in {@code direction} now, keeping {@code marginK} to the limit
   * on that side. A room that is past the other limit may be steered towards its band.
   */
  Optional<StopReason> objection(double direction, double marginK) {
    if (Double.isNaN(indoorC)) {
      return Optional.of(StopReason.STALE_SENSOR);
    }
    return Math.min(roomK(direction, indoorC), roomK(direction, projectedC)) > marginK + 1e-9
        ? Optional.empty()
        : Optional.of(StopReason.COMFORT);
  }

  /** Whether the temperature is known, and more than {@code marginK} from the limit on one side. */
  boolean isClearNow(double direction, double marginK) {
    return roomK(direction, indoorC) > marginK + 1e-9;
  }

  private double roomK(double direction, double temperatureC) {
    return direction < 0 ? temperatureC - minC : maxC - temperatureC;
  }
}
