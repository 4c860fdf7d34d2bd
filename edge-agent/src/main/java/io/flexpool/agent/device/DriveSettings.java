package io.flexpool.agent.device;

import io.flexpool.input.Checks;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a heat pump is driven.
 *
 * @param down the way to make it consume less, if there is one
 * @param minPowerKw the least that the compressor draws; its maximum if it only switches
 */
public record DriveSettings(
    @Nullable Role down, @Nullable Role up, double minPowerKw, Duration minRun, Duration minPause) {
  public static final Duration DEFAULT_MIN_TIME = Duration.ofMinutes(10);
  public static final int DEFAULT_WRITE_BUDGET = 40;

  public DriveSettings {
    Checks.require(down != Role.POWER_SURPLUS, "power_surplus cannot lower consumption");
    Checks.require(up != Role.POWER_LIMIT, "power_limit cannot raise consumption");
  }
}
