package io.flexpool.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.json.JsonBuilder;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Mosquitto;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SetupCommandTest {
  private static final String SECRET = "a \\\"quoted\\\" $ecret";

  private final InputStream keyboard = System.in;
  @TempDir Path folder;

  @AfterEach
  void giveBackTheKeyboard() {
    System.setIn(keyboard);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void asksWritesChecksAndTests(boolean asJson) throws Exception {
    try (ModbusServer pump = ModbusServer.luxtronik();
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start()) {
      String toml =
          Files.readString(
              Configs.write(
                  folder,
                  "url = '"
                      + mosquitto.broker()
                      + "'\nusername = 'p.a'\npassword = \""
                      + SECRET
                      + "\"",
                  ""));
      Path enrolment =
          Files.writeString(
              folder.resolve("enrolment"),
              asJson ? new JsonBuilder().put("config", toml).toString() : toml);
      CompletableFuture<Void> obeying =
          CompletableFuture.runAsync(
              () ->
                  await()
                      .atMost(Duration.ofMinutes(1))
                      .pollInterval(Duration.ofMillis(20))
                      .until(
                          () ->
                              pump.get("holding 10040 uint16") == 2
                                  && pump.set("input 10301 uint16", 1) != null));

      Exit exit =
          setup(
              enrolment,
              "lux\nLuxtronik\n127.0.0.1\n" + pump.port() + "\n3 kW\n2,5\n\n20\n\n\n\n\ny\n");

      assertThat(exit.out())
          .contains(
              "it is one of daikin",
              "without its unit",
              "Ready.",
              "The power followed.",
              "back at its normal");
      obeying.join();
      assertThat(exit.exitCode()).isZero();
      assertThat(pump.get("holding 10041 uint16")).isEqualTo(300);
      AgentConfig config = AgentConfig.read(folder.resolve("agent.toml"), Clock.systemUTC());
      assertThat(config.broker().password()).isEqualTo("a \"quoted\" $ecret");
      assertThat(config.settings().building().comfort()).isEqualTo(new ComfortBand(20, 24));
      assertThat(config.settings().building().maxPowerKw()).isEqualTo(2.5);
      assertThat(exit.out())
          .contains("the code " + config.household().code(), "The old config is kept");
    }
  }

  @Test
  void answersThatEndEarlyChangeNothing() throws Exception {
    Path file = Configs.write(folder, "");
    String before = Files.readString(file);

    Exit exit = setup(file, "shelly-sg-ready\n\n\nshelly\n3\n");

    assertThat(exit.err()).contains("the input ended at the question \"The backup heater");
    assertThat(file).hasContent(before);
  }

  @Test
  void aTestThatThePowerDoesNotFollowFailsAndRestores() throws Exception {
    try (ModbusServer pump = ModbusServer.luxtronik()) {
      Exit exit =
          Exit.command(
              new AgentCommand(),
              "test",
              "--config",
              Configs.write(folder, Configs.modbus(pump.port(), "luxtronik")),
              "--simulated-clock",
              Examples.DAY.start(),
              "--simulated-speed",
              200);

      assertThat(exit.out()).contains("Lowering by power_limit", "did not follow");
      assertThat(exit.exitCode()).isEqualTo(3);
      assertThat(pump.get("holding 10040 uint16")).isZero();
    }
  }

  @Test
  void aWatchedTestKeepsToTheComfortPeriods() throws IOException {
    try (ModbusServer pump = ModbusServer.luxtronik()) {
      Path file =
          Configs.write(
              folder,
              Configs.modbus(pump.port(), "luxtronik")
                  + "[building.periods.day]\n"
                  + "from = '07:00'\n"
                  + "until = '22:00'\n"
                  + "comfort_min_c = 20.8\n");

      assertThat(Exit.command(new AgentCommand(), "test", "--config", file).out())
          .contains("too near its limit");
      assertThat(pump.writes()).isEmpty();
    }
  }

  @Test
  void saysItsVersion() {
    assertThat(Exit.command(new AgentCommand(), "--version").out())
        .matches("flexpool \\d+\\.\\d+\\.\\d+\\S*\\s*");
  }

  private Exit setup(Path enrolment, String typed) {
    System.setIn(new ByteArrayInputStream(typed.getBytes(UTF_8)));
    return Exit.command(
        new AgentCommand(),
        "setup",
        "--enrolment",
        enrolment,
        "--config",
        folder.resolve("agent.toml"),
        "--simulated-clock",
        Examples.DAY.start(),
        "--simulated-speed",
        20);
  }
}
