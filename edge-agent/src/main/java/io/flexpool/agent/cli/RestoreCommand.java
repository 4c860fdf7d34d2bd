package io.flexpool.agent.cli;

import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.process.AgentProcess;
import io.flexpool.cli.Commands;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code flexpool agent restore}. */
@Command(
    name = "restore",
    description = "Put back any setting that a stopped agent left changed on the heat pump.")
final class RestoreCommand implements Callable<Integer> {
  @Mixin ConfigOption config;

  @Override
  public Integer call() throws IOException {
    Clock clock = config.clock();
    try (AgentProcess process = new AgentProcess(AgentConfig.read(config.file, clock), clock, 1)) {
      process.restore();
    }
    return Commands.DONE;
  }
}
