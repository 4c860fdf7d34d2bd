package io.flexpool.agent.cli;

import io.flexpool.agent.internal.process.HeatPumpAccess;
import io.flexpool.cli.Commands;
import java.io.IOException;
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
    HeatPumpAccess.restore(config.file, config.clock());
    return Commands.DONE;
  }
}
