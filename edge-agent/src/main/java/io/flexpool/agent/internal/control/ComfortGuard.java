package io.flexpool.agent.internal.control;

import io.flexpool.agent.control.Expectation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;

/** Watches the indoor temperature and its trend, against the limits that the learner expects. */
final class ComfortGuard {
  /** Whatever a model says, the trend carries on for this long after the power has changed. */
  private static final Duration LAG = Duration.ofMinutes(15);

  /** Long enough that one step of a sensor is no trend. */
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
   * Whether the room, now and by its trend, is more than {@code marginK} from the limit on one
   * side.
   */
  boolean staysClear(double direction, double marginK) {
    return clearanceK(direction) > marginK + 1e-9;
  }

  /** How far the room is from the limit on one side, now or by its trend. NaN if it is unknown. */
  double clearanceK(double direction) {
    return Math.min(roomK(direction, indoorC), roomK(direction, projectedC));
  }

  /** Whether the temperature is known, and more than {@code marginK} from the limit on one side. */
  boolean isClearNow(double direction, double marginK) {
    return roomK(direction, indoorC) > marginK + 1e-9;
  }

  private double roomK(double direction, double temperatureC) {
    return direction < 0 ? temperatureC - minC : maxC - temperatureC;
  }
}
