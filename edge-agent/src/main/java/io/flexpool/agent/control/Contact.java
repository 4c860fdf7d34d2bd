package io.flexpool.agent.control;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Keeps a gateway from running activations that the scheduler could no longer stop. */
public final class Contact {
  /** Three times as long as the scheduler waits, by default, before it plans without a gateway. */
  static final Duration LONGEST_SILENCE = Duration.ofMinutes(30);

  /** How a gateway stands with its broker. */
  public enum State {
    CONNECTED,
    AWAY,
    /** The broker has turned its login down. */
    REFUSED
  }

  private State state = State.CONNECTED;
  private Instant heardAt = Instant.EPOCH;
  private @Nullable Instant admitted;

  public void observe(Instant now, State present) {
    state = present;
    if (present == State.CONNECTED) {
      heardAt = now;
    }
  }

  /** After a restart, a stored message says when the scheduler was last heard at the latest. */
  public void heard(Instant time) {
    heardAt = time.isAfter(heardAt) ? time : heardAt;
  }

  public boolean isLost(Instant now) {
    return state == State.REFUSED
        || (state == State.AWAY && now.minus(LONGEST_SILENCE).isAfter(heardAt));
  }

  /**
   * Whether the activation with this start may run. One that has begun outlasts an outage, but no
   * refusal.
   */
  public boolean admits(Instant now, Instant start) {
    if (!isLost(now)) {
      admitted = start;
    }
    return state != State.REFUSED && start.equals(admitted);
  }
}
