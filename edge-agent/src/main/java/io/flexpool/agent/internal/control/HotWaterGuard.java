package io.flexpool.agent.internal.control;

import io.flexpool.agent.control.Reading;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Says whether the compressor may be kept off, for all that the hot water needs. */
final class HotWaterGuard {
  /** An hour, less the longest control cycle. */
  private static final Duration MAX_DELAY = Duration.ofMinutes(55);

  /** A run that was waiting has begun by this long after the compressor is free. */
  private static final Duration STARTING = Duration.ofMinutes(10);

  /** Only a disinfection heats a tank beyond this. */
  private static final double DISINFECTION_C = 55;

  /**
   * The temperature at which runs begin is taken this much higher, and is lowered by as much with
   * each run.
   */
  private static final double START_MARGIN_K = 0.5;

  private final double minTankC;
  private Reading reading = Reading.MISSING;

  /** The warmest that the tank has lately been when a run began by itself; NaN before the first. */
  private double startC = Double.NaN;

  private Instant lastCycle = Instant.EPOCH;
  private Instant stoppedUntil = Instant.EPOCH;
  private @Nullable Instant waitingSince;

  HotWaterGuard(double minTankC) {
    this.minTankC = minTankC;
  }

  /** {@code direction} is the way in which the heat pump has been steered since the last cycle. */
  void observe(Instant now, Reading latest, int direction) {
    boolean ran = isRunning();
    double beforeC = reading.state().tankC();
    reading = latest;
    if (direction < 0) {
      stoppedUntil = now;
      // A timer may call for a run unseen, so one counts as waiting whenever it could be.
      boolean mayBeDue = ran || !(reading.state().tankC() > startC + START_MARGIN_K);
      waitingSince = waitingSince == null && mayBeDue ? lastCycle : waitingSince;
    } else if (!isRunning() && !now.isBefore(stoppedUntil.plus(STARTING))) {
      waitingSince = null;
    }
    if (direction == 0 && isRunning() && !ran && waitingSince == null && !Double.isNaN(beforeC)) {
      startC = Double.isNaN(startC) ? beforeC : Math.max(beforeC, startC - START_MARGIN_K);
    }
    lastCycle = now;
  }

  /** A run that is under way is interrupted only where the tank is known to be warm. */
  boolean allowsStop(Instant now) {
    double tankC = reading.state().tankC();
    if (reading.state().disinfecting() || tankC < minTankC) {
      return false;
    }
    if (isRunning() && !(tankC < DISINFECTION_C)) {
      return false;
    }
    return waitingSince == null || now.isBefore(waitingSince.plus(MAX_DELAY));
  }

  boolean isRunning() {
    return reading.hotWaterKw() > 0;
  }

  /** How far the tank is above the least that its owner allows; NaN if it is unknown. */
  double reserveK() {
    return reading.state().tankC() - minTankC;
  }
}
