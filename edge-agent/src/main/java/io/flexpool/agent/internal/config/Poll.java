package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.Channel;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Asks a device on MQTT for values that it does not send by itself. */
final class Poll {
  /** Often enough for a control cycle, and seldom enough for a slow bus. */
  private static final Duration INTERVAL = Duration.ofSeconds(55);

  /**
   * Answers to the first request are waited for, so that a command that runs once has its values.
   * All points share this time, so a silent device holds up a cycle only once.
   */
  private static final Duration FIRST_ANSWER = Duration.ofSeconds(2);

  private final Channel request;
  private final Clock clock;
  private @Nullable Instant askedAt;
  private long firstAskedNanos;

  Poll(Channel request, Clock clock) {
    this.request = request;
    this.clock = clock;
  }

  /** Call it before each read. {@code answered} opens with that point's first answer. */
  synchronized void askIfDue(CountDownLatch answered) throws IOException {
    if (askedAt == null
        || Duration.between(askedAt, clock.instant()).abs().compareTo(INTERVAL) >= 0) {
      ask();
    }
    try {
      Duration left = FIRST_ANSWER.minusNanos(System.nanoTime() - firstAskedNanos);
      var unused = answered.await(left.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }

  synchronized void ask() throws IOException {
    request.write(0);
    if (askedAt == null) {
      firstAskedNanos = System.nanoTime();
    }
    askedAt = clock.instant();
  }
}
