package io.flexpool.agent.internal.control;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Reading;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Notices a heat pump that takes its settings and does not follow them, as under a block that no
 * input tells of.
 */
public final class ResponseWatch {
  /** Longer than a least run or pause, and than most hot-water runs. */
  private static final Duration PATIENCE = Duration.ofHours(1);

  /** If the power shows nothing either way, it is given another try after this. */
  private static final Duration DOUBT = Duration.ofHours(6);

  /** As shares of the most power: a compressor that is off, and a power that clearly runs it. */
  private static final double OFF_SHARE = 0.05;

  private static final double RUNNING_SHARE = 0.25;

  private final Building building;
  private @Nullable Instant ignoredSince;
  private int ignoredDirection;
  private Instant doubtedUntil = Instant.EPOCH;

  public ResponseWatch(Building building) {
    this.building = building;
  }

  /** {@code inForce} has held since the last cycle. {@code baselineKw} is the heating's. */
  public void observe(Instant now, Reading reading, Command inForce, double baselineKw) {
    int direction =
        inForce instanceof Command.Track track ? ignored(track, reading, baselineKw) : 0;
    if (direction == 0) {
      ignoredSince = null;
      boolean runs = reading.meterKw() > OFF_SHARE * building.maxPowerKw();
      doubtedUntil =
          !Double.isNaN(reading.meterKw()) && runs == ignoredDirection > 0
              ? Instant.EPOCH
              : doubtedUntil;
      return;
    }
    ignoredSince = ignoredSince == null || direction != ignoredDirection ? now : ignoredSince;
    ignoredDirection = direction;
    doubtedUntil = isIgnored(now) ? now.plus(DOUBT) : doubtedUntil;
  }

  /** Whether the command in force has been ignored for too long. */
  public boolean isIgnored(Instant now) {
    return ignoredSince != null && !now.isBefore(ignoredSince.plus(PATIENCE));
  }

  /** Whether one was, and the power has not moved since. */
  public boolean isDoubted(Instant now) {
    return now.isBefore(doubtedUntil);
  }

  /** The direction of a command that the power clearly does not follow, or 0. */
  private int ignored(Command.Track track, Reading reading, double baselineKw) {
    double runningKw = RUNNING_SHARE * building.maxPowerKw();
    if (building.kind() != Building.Kind.HOUSE) {
      return 0;
    }
    if (track.offsetKw() < 0) {
      // A shifted setpoint may be too little to stop a compressor.
      return !building.down().movesSetpoint() && reading.powerKw() > track.powerKw() + runningKw
          ? -1
          : 0;
    }
    // Nor need it start one that would not have run anyway.
    double dueKw = building.up() == Actuator.POWER ? track.powerKw() : baselineKw;
    return dueKw > runningKw && reading.meterKw() < OFF_SHARE * building.maxPowerKw() ? 1 : 0;
  }
}
