package io.flexpool.agent.cli;

import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.process.AgentProcess;
import io.flexpool.cli.Commands;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code flexpool agent run}. */
@Command(name = "run", description = "Run the agent until it is stopped.")
final class RunCommand implements Callable<Integer> {
  @Mixin ConfigOption config;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Clock clock = config.clock();
    try (AgentProcess process =
        new AgentProcess(AgentConfig.read(config.file, clock), clock, config.speed)) {
      Runtime.getRuntime().addShutdownHook(new Thread(process::close, "shutdown"));
      process.run();
    }
    return Commands.DONE;
  }
}
