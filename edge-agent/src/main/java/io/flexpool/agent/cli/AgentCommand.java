package io.flexpool.agent.cli;

import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code flexpool agent}. */
@Command(
    name = "flexpool agent",
    description = "The gateway's commands.",
    subcommands = EnvelopeCommand.class)
public final class AgentCommand {
  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new AgentCommand(), args));
  }
}
