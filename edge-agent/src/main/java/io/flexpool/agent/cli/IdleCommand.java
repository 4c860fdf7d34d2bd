package io.flexpool.agent.cli;

import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.internal.process.StoredState;
import io.flexpool.cli.Commands;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code flexpool agent idle}. */
@Command(
    name = "idle",
    description =
        "Exit with 0 if the agent can be restarted now, and with 3 while it steers or is about to.")
final class IdleCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ConfigOption config;

  /**
   * It reads the whole config, since an agent that could not start again is better left running.
   */
  @Override
  public Integer call() throws IOException {
    Clock clock = config.clock();
    Optional<Instant> busyUntil =
        new StoredState(AgentConfig.read(config.file, clock).stateDir()).busyUntil(clock.instant());
    spec.commandLine()
        .getOut()
        .println(
            busyUntil
                .map(until -> "It steers until " + until + " at the latest.")
                .orElse("It does not steer."));
    return busyUntil.isPresent() ? Commands.NOT_MET : Commands.DONE;
  }
}
