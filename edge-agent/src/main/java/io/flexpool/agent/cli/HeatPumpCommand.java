package io.flexpool.agent.cli;

import io.flexpool.agent.internal.config.Profiles;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.agent.internal.emulator.Emulator;
import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * {@code flexpool heat-pump}, which the agent's package has as {@code flexpool-agent heat-pump}.
 */
@Command(
    name = "heat-pump",
    sortOptions = false,
    description =
        "Serve a simulated house behind a Modbus profile's registers, to try the gateway on a"
            + " desk.")
class HeatPumpCommand implements Callable<Integer> {
  private static final long TICK_MILLIS = 50;

  @Spec CommandSpec spec;

  @Option(
      names = "--profile",
      required = true,
      paramLabel = "NAME",
      description = "A Modbus profile, such as luxtronik, or the path of a .toml file.")
  String profile;

  @Option(names = "--port", paramLabel = "PORT", description = "Default: ${DEFAULT-VALUE}")
  int port = 5020;

  @Option(
      names = "--address",
      paramLabel = "ADDRESS",
      description = "0.0.0.0 serves a gateway on another machine (default: ${DEFAULT-VALUE}).")
  String address = "127.0.0.1";

  @Option(
      names = "--outdoor-c",
      paramLabel = "C",
      description = "The mean outdoor temperature (default: 2, or 28 with --cooling).")
  double outdoorC = Double.NaN;

  @Option(names = "--cooling", description = "Let it cool, to see the agent leave it alone.")
  boolean cooling;

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description =
          "Write the house's history.csv there for the agent, and its weather.csv for the pool.")
  @Nullable Path folder;

  @Mixin ClockOptions time = new ClockOptions();

  /** The same by itself, and not under {@code agent}, from which it would inherit its help. */
  @Command(name = "flexpool heat-pump")
  static final class Alone extends HeatPumpCommand {
    @Mixin HelpOption help;

    public static void main(String[] args) {
      System.exit(Commands.run(new Alone(), args));
    }
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Section registers = BadInputException.locating("--profile", () -> Profiles.modbus(profile));
    Checks.within("--port", port, 1, 65_535);
    Checks.withinOrMissing("--outdoor-c", outdoorC, -25, 40);
    InetSocketAddress place = new InetSocketAddress(address, port);
    Checks.require(!place.isUnresolved(), "--address must be an address of this machine");
    Emulator.Conditions conditions =
        new Emulator.Conditions(Double.isNaN(outdoorC) ? (cooling ? 28 : 2) : outdoorC, cooling);
    try (Emulator emulator =
        new Emulator(registers, conditions, time.clock(), spec.commandLine().getOut()::println)) {
      if (folder != null) {
        emulator.writeFiles(folder);
      }
      emulator.open(place);
      while (true) {
        emulator.advance();
        Thread.sleep(TICK_MILLIS);
      }
    }
  }
}
