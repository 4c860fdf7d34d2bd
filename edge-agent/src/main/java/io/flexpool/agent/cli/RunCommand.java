package io.flexpool.agent.cli;

import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.internal.process.ConfigFaultReport;
import io.flexpool.agent.internal.process.HeatPumpAccess;
import io.flexpool.agent.process.AgentProcess;
import io.flexpool.cli.Commands;
import io.flexpool.input.BadInputException;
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
    try (AgentProcess process = new AgentProcess(readOrLetGo(clock), clock, config.time.speed)) {
      Runtime.getRuntime().addShutdownHook(new Thread(process::close, "shutdown"));
      process.run();
    }
    return Commands.DONE;
  }

  /**
   * An agent that cannot start must not leave standing what a crashed one had set. It also says why
   * it is gone.
   */
  private AgentConfig readOrLetGo(Clock clock) throws InterruptedException {
    try {
      return AgentConfig.read(config.file, clock);
    } catch (BadInputException mistake) {
      try {
        HeatPumpAccess.restore(config.file, clock);
      } catch (IOException | BadInputException e) {
        mistake.addSuppressed(e);
      }
      try {
        ConfigFaultReport.send(config.file, mistake);
      } catch (IOException | BadInputException e) {
        mistake.addSuppressed(e);
      }
      throw mistake;
    }
  }
}
