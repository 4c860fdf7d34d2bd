package io.flexpool.agent;

import io.flexpool.agent.internal.state.PendingBreak;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Until when the household wants no steering. It asks in days, which need the pool's zone. */
final class OptOut {
  private Instant until;
  private @Nullable PendingBreak pending;
  private @Nullable ZoneId zone;

  OptOut(Instant until, @Nullable PendingBreak pending) {
    this.until = until;
    this.pending = pending;
  }

  Instant until() {
    return until;
  }

  @Nullable PendingBreak pending() {
    return pending;
  }

  void onZone(ZoneId known) {
    zone = known;
    if (pending != null) {
      ask(pending);
    }
  }

  void set(Instant time) {
    until = time;
    pending = null;
  }

  /** It never shortens a longer break. */
  void forToday(Instant now) {
    ask(
        pending == null
            ? new PendingBreak(until, now, null)
            : new PendingBreak(pending.certainUntil(), now, pending.lastDay()));
  }

  void through(LocalDate lastDay) {
    ask(new PendingBreak(Instant.EPOCH, null, lastDay));
  }

  private void ask(PendingBreak asked) {
    until = asked.until(zone);
    pending = zone == null ? asked : null;
  }
}
