package io.flexpool.message;

import io.flexpool.input.Checks;

/**
 * Whether a gateway is connected, where it is in its life cycle, and the revision of the setpoints
 * it holds (0 for none). The broker sends the offline status for a gateway that vanishes.
 */
public record Status(String asset, boolean online, String phase, long revision) {
  public Status {
    Checks.id("asset", asset);
    Checks.id("phase", phase);
    Checks.require(revision >= 0, "revision must not be negative");
  }

  public static Status offline(String asset) {
    return new Status(asset, false, "unknown", 0);
  }
}
