package io.flexpool.agent.cli;

import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.cli.Version;
import java.util.logging.LogManager;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code flexpool agent}. */
@Command(
    name = "flexpool agent",
    description = "The gateway's commands.",
    versionProvider = Version.class,
    subcommands = {
      SetupCommand.class,
      TestCommand.class,
      RunCommand.class,
      CheckCommand.class,
      RestoreCommand.class,
      IdleCommand.class,
      EnvelopeCommand.class,
      HeatPumpCommand.class
    })
public final class AgentCommand {
  @Mixin HelpOption help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  public static void main(String[] args) {
    // The standard manager drops its handlers at shutdown, when the last and most telling lines
    // come.
    System.setProperty("java.util.logging.manager", LastingLogs.class.getName());
    System.exit(Commands.run(new AgentCommand(), args));
  }

  /** Keeps logging until the process ends. */
  public static final class LastingLogs extends LogManager {
    @Override
    public void reset() {}
  }
}
