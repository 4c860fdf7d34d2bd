package io.flexpool.simulator.demo;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** Waits for the service or the gateways, while simulated time stands still. */
final class Waiting {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  interface Condition {
    boolean holds() throws IOException, InterruptedException;
  }

  private Waiting() {}

  static void until(String what, Condition condition) throws IOException, InterruptedException {
    until(what, Duration.ofMillis(10), condition);
  }

  static void until(String what, Duration poll, Condition condition)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.holds()) {
      if (System.nanoTime() > deadline) {
        throw new IOException("gave up waiting for " + what);
      }
      Thread.sleep(poll.toMillis());
    }
  }

  static <T> T forValue(String what, Supplier<Optional<T>> value)
      throws IOException, InterruptedException {
    until(what, Duration.ofMillis(50), () -> value.get().isPresent());
    return value.get().orElseThrow();
  }
}
