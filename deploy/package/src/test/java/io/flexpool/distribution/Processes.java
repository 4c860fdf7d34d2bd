package io.flexpool.distribution;

import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** Programs that run beside a test. Their output is added to files in {@code target}. */
final class Processes implements AutoCloseable {
  private final Deque<Process> running = new ArrayDeque<>();

  static void eventually(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(2)).ignoreExceptions().until(condition);
  }

  /** The line may begin with settings for its environment. */
  void start(String log, Object... line) throws IOException {
    running.push(
        new ProcessBuilder(
                Stream.concat(Stream.of("env"), Arrays.stream(line).map(String::valueOf)).toList())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(new File("target", log)))
            .start());
  }

  /** Stops them, the last first. Others may be started afterwards. */
  @Override
  public void close() {
    while (!running.isEmpty()) {
      Process process = running.pop();
      process.destroy();
      process.onExit().join();
    }
  }
}
