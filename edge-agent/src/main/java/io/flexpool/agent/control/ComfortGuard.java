package io.flexpool.agent.control;

import io.flexpool.agent.building.ComfortBand;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** Watches the indoor temperature and its trend, and says when steering must end. */
final class ComfortGuard {
  /** Radiators are slow: the trend carries on for about this long after the power has changed. */
  private static final Duration LAG = Duration.ofMinutes(15);

  /** Long enough that one step of a 0.1 K sensor is no trend. */
  private static final Duration TREND_WINDOW = Duration.ofMinutes(30);

  private record Sample(Instant at, double indoorC) {}

  private final ComfortBand band;
  private final Deque<Sample> recent = new ArrayDeque<>();
  private double indoorC = Double.NaN;
  private double projectedC = Double.NaN;

  ComfortGuard(ComfortBand band) {
    this.band = band;
  }

  void observe(Instant now, double measuredC) {
    recent.removeIf(
        sample -> sample.at.isBefore(now.minus(TREND_WINDOW)) || !sample.at.isBefore(now));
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
   * Why no offset in {@code direction} may be applied now, keeping {@code marginK} to both limits.
   */
  Optional<StopReason> objection(double direction, double marginK) {
    if (Double.isNaN(indoorC)) {
      return Optional.of(StopReason.STALE_SENSOR);
    }
    // An offset that leads away from a limit is not ended for a trend that it is about to turn.
    boolean turning = direction * (projectedC - indoorC) < 0;
    return isClear(indoorC, marginK) && (turning || isClear(projectedC, marginK))
        ? Optional.empty()
        : Optional.of(StopReason.COMFORT);
  }

  /** Whether the temperature is known, and more than {@code marginK} inside the band. */
  boolean isClearNow(double marginK) {
    return isClear(indoorC, marginK);
  }

  private boolean isClear(double temperatureC, double marginK) {
    return Math.min(temperatureC - band.minC(), band.maxC() - temperatureC) > marginK + 1e-9;
  }
}
