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

  /** The first answer is waited for, so that a command that runs once has a value. */
  private static final long FIRST_ANSWER_SECONDS = 2;

  private final Channel request;
  private final Clock clock;
  private @Nullable Instant askedAt;

  Poll(Channel request, Clock clock) {
    this.request = request;
    this.clock = clock;
  }

  /** Call it before each read. {@code answered} opens with the first answer. */
  synchronized void askIfDue(CountDownLatch answered) throws IOException {
    boolean first = askedAt == null;
    if (askedAt == null
        || Duration.between(askedAt, clock.instant()).abs().compareTo(INTERVAL) >= 0) {
      ask();
    }
    try {
      var unused = first && answered.await(FIRST_ANSWER_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }

  synchronized void ask() throws IOException {
    request.write(0);
    askedAt = clock.instant();
  }
}
