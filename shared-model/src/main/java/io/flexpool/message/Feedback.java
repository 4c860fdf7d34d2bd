package io.flexpool.message;

import io.flexpool.input.Checks;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Says how urgently a load must fall. Each gateway lowers its heat pump while the level is at or
 * above a rank of its own, so one message serves any number of homes.
 *
 * @param station whose load it is; null for that of the pool's whole grid
 * @param until it holds no longer, unless another follows
 * @param level about the share of the homes that should lower; 0 releases all
 */
public record Feedback(@Nullable String station, Instant issuedAt, Instant until, double level) {
  public static final Duration MAX_LIFETIME = Duration.ofMinutes(15);

  public Feedback {
    if (station != null) {
      Checks.id("station", station);
    }
    Slots.requirePlausible("issued_at", issuedAt);
    Checks.require(
        until.isAfter(issuedAt) && !until.isAfter(issuedAt.plus(MAX_LIFETIME)),
        "until must lie within " + MAX_LIFETIME.toMinutes() + " minutes after issued_at");
    Checks.within("level", level, 0, 1);
  }
}
