package io.flexpool.cli;

import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Gives a command and its subcommands {@code --help}. */
public final class HelpOption {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;
}
