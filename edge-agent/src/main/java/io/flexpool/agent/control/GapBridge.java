package io.flexpool.agent.control;

import java.time.Duration;
import java.time.Instant;

/** Lets steering go on through a short gap in the readings or the writes, while comfort is safe. */
public final class GapBridge {
  static final Duration LONGEST = Duration.ofMinutes(10);

  /** Unseen, the room must have been this far inside its limits: more than it moves in a gap. */
  private static final double MARGIN_K = 0.5;

  private Instant soundAt = Instant.MIN;
  private double indoorC = Double.NaN;

  /** The reading to steer by. */
  public Reading across(Instant now, Reading reading, Expectation expected) {
    boolean blind = Double.isNaN(reading.indoorC());
    boolean failing =
        reading.objection() == StopReason.STALE_SENSOR
            || reading.objection() == StopReason.DEVICE_ERROR;
    indoorC = blind ? indoorC : reading.indoorC();
    if (!blind && !failing) {
      soundAt = now;
      return reading;
    }

    boolean safe =
        !blind || (indoorC > expected.minC() + MARGIN_K && indoorC < expected.maxC() - MARGIN_K);
    return safe && now.minus(LONGEST).isBefore(soundAt)
        ? new Reading(
            indoorC,
            reading.outdoorC(),
            reading.powerKw(),
            failing ? null : reading.objection(),
            reading.hotWaterKw(),
            reading.state())
        : reading;
  }
}
