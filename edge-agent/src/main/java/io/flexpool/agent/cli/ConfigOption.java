package io.flexpool.agent.cli;

import java.nio.file.Path;
import java.time.Clock;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The config file, and the clock that goes with it. */
final class ConfigOption {
  @Option(names = "--config", paramLabel = "FILE", description = "Default: ${DEFAULT-VALUE}")
  Path file = Path.of("/etc/flexpool/agent.toml");

  @Mixin ClockOptions time = new ClockOptions();

  Clock clock() {
    return time.clock();
  }
}
