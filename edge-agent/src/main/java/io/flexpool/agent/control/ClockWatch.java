package io.flexpool.agent.control;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Notices a clock that cannot be right. Gateways often have no battery-backed one. */
public final class ClockWatch {
  private static final Duration TOLERANCE = Duration.ofMinutes(2);

  /** A message this fresh vouches for the clock, whatever was stored under another one. */
  private static final Duration FRESH = Duration.ofHours(1);

  private final Map<Class<?>, Instant> issuedAt = new HashMap<>();
  private Instant storedUntil;
  private @Nullable Instant lastCycle;
  private boolean jumped;

  /** {@code storedUntil} is a time that had been reached before the agent started. */
  public ClockWatch(Instant storedUntil) {
    this.storedUntil = storedUntil;
  }

  /** Notes the scheduler's time in the latest message of a kind. */
  public void onMessage(Class<?> kind, Instant issued, Instant now) {
    issuedAt.put(kind, issued);
    if (!isAhead(issued, now) && issued.plus(FRESH).isAfter(now)) {
      storedUntil = Instant.EPOCH;
    }
  }

  public void onCycle(Instant now) {
    jumped =
        lastCycle != null
            && (isAhead(lastCycle, now) || now.isAfter(lastCycle.plus(SlotRecorder.MAX_CYCLE)));
    lastCycle = now;
  }

  /** Whether something is known to have happened later than the clock says it is. */
  public boolean isBehind(Instant now) {
    return isAhead(storedUntil, now)
        || issuedAt.values().stream().anyMatch(issued -> isAhead(issued, now));
  }

  public boolean isDoubtful(Instant now) {
    return jumped || isBehind(now);
  }

  private static boolean isAhead(Instant time, Instant now) {
    return time.isAfter(now.plus(TOLERANCE));
  }
}
