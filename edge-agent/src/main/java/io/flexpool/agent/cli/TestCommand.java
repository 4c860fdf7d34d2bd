package io.flexpool.agent.cli;

import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.process.WatchedTrial;
import io.flexpool.cli.Commands;
import io.flexpool.input.Checks;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code flexpool agent test}. */
@Command(
    name = "test",
    description =
        "Steer the heat pump for some minutes while you watch. The agent must be stopped.")
final class TestCommand implements Callable<Integer> {
  static final int USUAL_MINUTES = 10;

  @Spec CommandSpec spec;
  @Mixin ConfigOption config;

  @Option(
      names = "--minutes",
      paramLabel = "N",
      description = "It ends sooner once the power follows (default: ${DEFAULT-VALUE}).")
  int minutes = USUAL_MINUTES;

  @Option(
      names = "--heating",
      description =
          "Test in warm weather too. You have seen on the heat pump that it is not set to cool.")
  boolean heating;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Checks.within("--minutes", minutes, 1, 30);
    return test(config, minutes, heating, spec.commandLine().getOut());
  }

  static int test(ConfigOption config, int minutes, boolean heating, PrintWriter out)
      throws IOException, InterruptedException {
    Clock clock = config.clock();
    boolean followed;
    try (WatchedTrial trial =
        new WatchedTrial(AgentConfig.read(config.file, clock), clock, config.time.speed)) {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> end(trial, out), "shutdown"));
      followed = trial.run(Duration.ofMinutes(minutes), heating, out::println);
    }
    out.println("The heat pump is back at its normal settings.");
    return followed ? Commands.DONE : Commands.NOT_MET;
  }

  private static void end(WatchedTrial trial, PrintWriter out) {
    try {
      trial.close();
    } catch (IOException e) {
      out.println("error: " + e.getMessage() + "; run \"flexpool-agent restore\"");
    }
  }
}
