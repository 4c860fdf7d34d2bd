package io.flexpool.planner.problem;

import java.time.Duration;

/** A moment on the monotonic clock by which a search must end. */
public record Deadline(long nanoTime) {
  public static Deadline in(Duration time) {
    return new Deadline(System.nanoTime() + time.toNanos());
  }

  public boolean hasPassed() {
    return remainingNanos() == 0;
  }

  public long remainingMillis() {
    return remainingNanos() / 1_000_000;
  }

  /** The deadline that allows a share of the time that is left. */
  public Deadline share(double share) {
    return in(Duration.ofNanos((long) (remainingNanos() * share)));
  }

  private long remainingNanos() {
    return Math.max(nanoTime - System.nanoTime(), 0);
  }
}
