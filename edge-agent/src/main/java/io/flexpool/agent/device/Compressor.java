package io.flexpool.agent.device;

import java.time.Instant;

/** Follows the compressor's starts and stops on the power meter. */
final class Compressor {
  private final DriveSettings settings;
  private final double thresholdKw;
  private boolean running;
  private Instant since = Instant.EPOCH;

  Compressor(DriveSettings settings, double maxPowerKw) {
    this.settings = settings;
    this.thresholdKw = 0.05 * maxPowerKw;
  }

  /** Takes the power that was drawn from {@code from} on. */
  void observe(Instant from, double powerKw) {
    if (!Double.isNaN(powerKw) && (powerKw > thresholdKw) != running) {
      running = !running;
      since = from;
    }
  }

  boolean mustKeepRunning(Instant now) {
    return running && now.isBefore(since.plus(settings.minRun()));
  }

  boolean mustKeepPausing(Instant now) {
    return !running && now.isBefore(since.plus(settings.minPause()));
  }
}
