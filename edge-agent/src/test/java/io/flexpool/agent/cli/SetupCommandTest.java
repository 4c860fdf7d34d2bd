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
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

  @ParameterizedTest
  @CsvSource({"rotated, ''", "first, '~~~~~~~~~~~~~~~~~~~~'", "first, '~~~~~20~~~~~~~~~~~~~~'"})
  void anInstalledConfigKeepsAllThatIsNotChanged(String password, String typed) throws Exception {
    try (ModbusServer pump = ModbusServer.luxtronik();
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start()) {
      String login = "url = '" + mosquitto.broker() + "'\nusername = 'p.a'\npassword = '%s'\n";
      Path enrolment =
          Files.writeString(
              folder.resolve("enrolment"),
              "pool = 'p'\nasset = 'a'\n[broker]\n" + login.formatted(password));
      Path file =
          Configs.write(
              folder,
              login.formatted("first") + "allow_unencrypted = true",
              Configs.modbus(pump.port(), "luxtronik")
                  + """
                  # Agreed on the phone.
                  [building.periods.night]
                  from = '22:00'
                  until = '06:00'
                  comfort_min_c = 17
                  [household]
                  code = 'our-old-code'
                  [offers]
                  risk = 0.2
                  """);
      Files.writeString(
          file,
          Files.readString(file)
              .replace("[building]", "[building]\ncomfort_min_c = 20.5\ncomfort_below_k = 1"));
      AgentConfig before = AgentConfig.read(file, Clock.systemUTC());

      Exit exit = setup(enrolment, typed.replace('~', '\n'));

      assertThat(exit.exitCode()).as(exit.out() + exit.err()).isZero();
      AgentConfig after = AgentConfig.read(file, Clock.systemUTC());
      assertThat(after.broker().password()).isEqualTo(password);
      assertThat(after.settings().building().comfort())
          .isEqualTo(new ComfortBand(typed.contains("20") ? 20 : 20.5, 24));
      assertThat(after.settings().building().schedule())
          .isEqualTo(before.settings().building().schedule());
      assertThat(after.settings().terms()).isEqualTo(before.settings().terms());
      assertThat(after.household()).isEqualTo(before.household());
      assertThat(after.stateDir()).isEqualTo(before.stateDir());
      assertThat(file).content().contains("# Agreed on the phone.", "allow_unencrypted = true");
    }
  }

  @Test
  void aConfigThatItCannotEditIsLeftAsItIs() throws IOException {
    String text =
        "pool = 'p'\nasset = 'a'\nbroker = { url = 'tcp://127.0.0.1:1', password = 'old' }\n"
            + Configs.modbus(1, "luxtronik");
    Path file = Files.writeString(folder.resolve("agent.toml"), text);

    Exit exit =
        setup(Files.writeString(folder.resolve("enrolment"), text.replace("old", "new")), "");

    assertThat(exit.err()).contains("setup cannot edit");
    assertThat(file).hasContent(text);
  }

  @ParameterizedTest
  @CsvSource({
    "7, 50, 230, --heating, cools",
    "0, 280, 230, , add --heating",
    "0, 120, 235, , add --heating",
    "3, 0, 210, --heating, grid operator"
  })
  void aWatchedTestWritesNothingToAHeatPumpThatMayCoolOrIsLimited(
      int status, int outdoor, int room, String option, String said) throws IOException {
    try (ModbusServer pump =
        ModbusServer.luxtronik()
            .set("input 10002 uint16", status)
            .set("input 10108 int16", outdoor)
            .set("input 10106 int16", room)) {
      Path file =
          Configs.write(
              folder,
              Configs.modbus(pump.port(), "luxtronik")
                  + "[signals]\n"
                  + "grid_limit = { table = 'input', address = 10002, type = 'uint16', on_values ="
                  + " [3], limit_kw = 0 }");

      Exit exit =
          Exit.command(
              new AgentCommand(),
              Stream.of("test", "--config", file, option).filter(Objects::nonNull).toArray());

      assertThat(exit.out()).contains(said);
      assertThat(exit.exitCode()).isEqualTo(3);
      assertThat(pump.writes()).isEmpty();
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
