package io.flexpool.service.access;

import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;

/** Limits failed logins on this replica, so that guessing is slow and hashing cannot swamp it. */
@Singleton
public class LoginThrottle {
  private static final int PER_NAME = 5;
  private static final int IN_ALL = 60;
  private static final long WINDOW_NANOS = TimeUnit.MINUTES.toNanos(1);

  private record Attempt(String name, long nanos) {}

  private final Deque<Attempt> attempts = new ArrayDeque<>();

  /** Counts an attempt as failed until {@link #succeeded} says otherwise. */
  public synchronized boolean allows(String name) {
    long now = System.nanoTime();
    attempts.removeIf(attempt -> now - attempt.nanos > WINDOW_NANOS);
    if (attempts.size() >= IN_ALL
        || attempts.stream().filter(attempt -> attempt.name.equals(name)).count() >= PER_NAME) {
      return false;
    }
    return attempts.add(new Attempt(name, now));
  }

  public synchronized void succeeded(String name) {
    attempts.removeIf(attempt -> attempt.name.equals(name));
  }
}
