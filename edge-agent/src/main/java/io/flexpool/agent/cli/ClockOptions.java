package io.flexpool.agent.cli;

import io.flexpool.input.Checks;
import io.flexpool.time.SteppedClock;
import io.flexpool.time.Times;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A clock for tests against simulated devices. */
final class ClockOptions {
  @Option(
      names = "--simulated-clock",
      hidden = true,
      description = "Start the clock at this time, for tests against simulated devices.")
  @Nullable String simulatedStart;

  @Option(
      names = "--simulated-speed",
      hidden = true,
      description = "Run that clock this much faster.")
  double speed = 1;

  @Option(
      names = "--simulated-steps",
      hidden = true,
      description = "Move that clock only from cycle to cycle, so that a slow machine loses none.")
  boolean stepped;

  Clock clock() {
    Checks.within("--simulated-speed", speed, 1, simulatedStart == null ? 1 : 1e5);
    if (simulatedStart == null) {
      return Clock.systemUTC();
    }
    Instant start = Times.instant("--simulated-clock", simulatedStart);
    if (stepped) {
      return new SteppedClock(start);
    }
    long beganNanos = System.nanoTime();
    InstantSource source = () -> start.plusNanos((long) ((System.nanoTime() - beganNanos) * speed));
    return source.withZone(ZoneOffset.UTC);
  }
}
