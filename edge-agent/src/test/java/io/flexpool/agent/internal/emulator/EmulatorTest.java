package io.flexpool.agent.internal.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.cli.AgentCommand;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.config.Devices;
import io.flexpool.agent.config.Draft;
import io.flexpool.agent.device.Demand;
import io.flexpool.agent.device.Ledger;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.Outputs;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.internal.config.Profiles;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Mosquitto;
import io.flexpool.time.SteppedClock;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The agent's own commands against the simulated house behind each profile. */
@Tag("slow")
class EmulatorTest {
  private final List<String> said = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService ticks = Executors.newSingleThreadScheduledExecutor();
  private final InputStream keyboard = System.in;
  private Emulator emulator;
  private int port;
  @TempDir Path folder;

  static List<String> profiles() {
    return Profiles.BUILT_IN;
  }

  @AfterEach
  void stop() {
    System.setIn(keyboard);
    ticks.shutdownNow();
    if (emulator != null) {
      emulator.close();
    }
  }

  @ParameterizedTest
  @MethodSource("profiles")
  void setupChecksAndTestsEachProfile(String profile) throws Exception {
    start(profile, new Emulator.Conditions(2, false));
    String room = Draft.provides(profile, Sensor.INDOOR) ? "\n" : "modbus\n\n60000\n\n\n\n";
    String meter = Draft.provides(profile, Sensor.POWER) ? "" : "modbus\n\n60001\n\n\n\n";
    try (Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start()) {
      Path enrolment =
          Files.writeString(
              folder.resolve("enrolment"),
              "pool = 'p'\nasset = 'a'\nbroker.url = '" + mosquitto.broker() + "'");
      System.setIn(
          new ByteArrayInputStream(
              (profile + "\n127.0.0.1\n" + port + "\n3\n\n\n\n" + room + meter + "n\nn\ny\n")
                  .getBytes(UTF_8)));

      Exit exit =
          Exit.command(
              new AgentCommand(),
              "setup",
              "--enrolment",
              enrolment,
              "--config",
              folder.resolve("agent.toml"),
              "--state-dir",
              folder.resolve("state"),
              "--simulated-clock",
              Examples.DAY.start(),
              "--simulated-speed",
              100);

      assertThat(exit.out())
          .contains("Ready.", "The power followed.")
          .containsPattern("signals.tank +5\\d")
          .containsPattern("signals.cooling +off");
      assertThat(exit.exitCode()).isZero();
      await()
          .until(
              () ->
                  said.stream().filter(line -> line.contains(" is set to ")).count()
                      == 2
                          * said.stream()
                              .filter(line -> line.endsWith("its normal value"))
                              .count());
    }
  }

  @ParameterizedTest
  @MethodSource("profiles")
  void eachProfileSeesItCoolAndEachRoleMovesThePower(String profile) throws Exception {
    start(profile, new Emulator.Conditions(28, true));
    AgentConfig config =
        AgentConfig.read(
            Configs.write(
                folder,
                Configs.modbus(port, profile)
                    + """
                    [signals]
                    indoor = { table = 'input', address = 60000, type = 'int16', scale = 0.1 }
                    power = { table = 'input', address = 60001, type = 'int16', scale = 0.001 }
                    """),
            Clock.systemUTC());
    try (Devices devices = config.devices()) {
      devices.start();
      Signal power = config.wiring().signals().get(Sensor.POWER);
      assertThat(config.wiring().signals().get(Sensor.COOLING).read()).isEqualTo(1);
      Outputs outputs = new Outputs(config.wiring().outputs(), 40, Ledger.EMPTY, ledger -> {});
      double beforeKw = power.read();

      for (Role role : config.wiring().outputs().stream().map(Output::role).distinct().toList()) {
        outputs.apply(
            Optional.of(
                new Demand(
                    role, role == Role.POWER_LIMIT ? 0 : role == Role.POWER_SURPLUS ? 3 : -1)),
            Examples.DAY.start());
        await()
            .pollInterval(Duration.ofMillis(20))
            .until(() -> Math.abs(power.read() - beforeKw) > 0.2);
        outputs.apply(Optional.empty(), Examples.DAY.start());
        await()
            .pollInterval(Duration.ofMillis(20))
            .until(() -> Math.abs(power.read() - beforeKw) <= 0.1);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "shelly-sg-ready, one of the Modbus profiles, 2",
    "none.toml, no such file, 2",
    "idm, cannot use the port, 1"
  })
  void saysWhyItCannotStart(String profile, String reason, int exitCode) throws IOException {
    start("idm", new Emulator.Conditions(2, false));

    Exit exit = Exit.command(new AgentCommand(), "heat-pump", "--profile", profile, "--port", port);

    assertThat(exit.err()).contains(reason);
    assertThat(exit.exitCode()).isEqualTo(exitCode);
  }

  private void start(String profile, Emulator.Conditions conditions) throws IOException {
    SteppedClock clock = new SteppedClock(Examples.DAY.start());
    port = Mosquitto.freePort();
    emulator = new Emulator(Profiles.modbus(profile), conditions, clock, said::add);
    emulator.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    var unused =
        ticks.submit(
            () -> {
              while (true) {
                clock.set(clock.instant().plusMillis(10));
                emulator.advance();
                Thread.sleep(10);
              }
            });
  }
}
