package io.flexpool.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.OneConnection;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.process.AgentProcess;
import io.flexpool.cli.Version;
import io.flexpool.message.Equipment;
import io.flexpool.message.Messages;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.testing.Certificates;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class CheckCommandTest {
  @TempDir Path folder;

  @Test
  void passesAGoodInstallationWithoutWritingAnything() throws Exception {
    try (ModbusServer pump = ModbusServer.luxtronik();
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start()) {
      Exit exit =
          check("url = '" + mosquitto.broker() + "'", Configs.modbus(pump.port(), "luxtronik"));
      assertThat(exit.out())
          .containsPattern("ok +signals.outdoor +-2.5 °C")
          .contains("not been tested on hardware", "Ready.");
      assertThat(exit.exitCode()).isZero();
      assertThat(pump.writes()).isEmpty();
      assertThat(folder.resolve("state")).doesNotExist();
    }
  }

  @Test
  void saysWhatToFix() throws Exception {
    try (ModbusServer pump =
            new ModbusServer()
                .set("input 26 int16", -32768)
                .set("input 2305 uint32 high_first", 1500);
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous false").start()) {
      Exit exit =
          check("url = '" + mosquitto.broker() + "'", Configs.modbus(pump.port(), "nibe-s"));
      assertThat(exit.exitCode()).isEqualTo(2);
      assertThat(exit.out())
          .containsPattern("FIX +broker .*broker.password")
          .containsPattern("FIX +signals.indoor .*not available")
          .containsPattern("FIX +signals.power .*word_order")
          .contains("menu 4.2.3", "4 to fix");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "21, 0, 1, signals.power .*says it is heating",
        "21, 0.0018, 0, signals.power .*leave scale out",
        "21, 18, 1, signals.power .*backup_heater_kw",
    "21, 4.4, 1, signals.power .*above building.max_power_kw",
        "17.5, 2, 1, signals.indoor .*outside the comfort band of 19 to 24", "21, 0, 0,"
  })
  void believesOnlyWhatCanBe(double indoorC, double powerKw, int heating, String fault)
      throws Exception {
    try (ModbusServer pump =
            new ModbusServer()
                .set("input 1364 float32", indoorC)
                .set("input 4122 float32", powerKw)
                .set("input 1090 uint16", heating);
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start()) {
      Exit exit = check("url = '" + mosquitto.broker() + "'", Configs.modbus(pump.port(), "idm"));

      assertThat(exit.out())
          .containsPattern(fault == null ? "Ready" : "(?s)FIX +" + fault + ".*1 to fix");
    }
  }

  @Test
  void aDeclaredBackupHeaterIsAllowedForButAnOutdoorReadingFarFromTheForecastIsNot()
      throws Exception {
    try (ModbusServer pump =
            ModbusServer.luxtronik().set("input 10301 uint16", 90).set("input 10108 int16", -300);
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        Peer cloud = new Peer(mosquitto.broker())) {
      cloud.retain(
          Topic.forecast("p"), Messages.FORECAST.encode(StoreBuilding.forecast(Examples.DAY)));
      Path file =
          Configs.write(
              folder,
              "url = '" + mosquitto.broker() + "'",
              Configs.modbus(pump.port(), "luxtronik"));
      Files.writeString(
          file, Files.readString(file).replace("[building]", "[building]\nbackup_heater_kw = 6"));

      assertThat(
              Exit.command(
                      new AgentCommand(),
                      "check",
                      "--config",
                      file,
                      "--simulated-clock",
                      Examples.DAY.start())
                  .out())
          .containsPattern("ok +signals.power")
          .containsPattern("FIX +signals.outdoor .*far from the forecast");
    }
  }

  @Test
  void leavesARunningAgentOnItsBroker() throws Exception {
    try (ModbusServer pump = ModbusServer.luxtronik();
        Mosquitto mosquitto =
            new Mosquitto(folder, "allow_anonymous true", "use_username_as_clientid true").start();
        Peer cloud =
            new Peer(
                new Broker(mosquitto.broker().url(), "cloud", null, null),
                Topic.Kind.STATUS.filter())) {
      String broker = "url = '" + mosquitto.broker() + "'\nusername = 'p.a'";
      String device = Configs.modbus(pump.port(), "luxtronik");
      try (AgentProcess agent =
          new AgentProcess(
              AgentConfig.read(Configs.write(folder, broker, device), Clock.systemUTC()),
              Clock.systemUTC(),
              1)) {
        runInBackground(agent);
        Status status = cloud.next().as(Messages.STATUS);
        assertThat(status.equipment())
            .isEqualTo(
                new Equipment(Version.number(), "luxtronik", "power_limit/temperature_offset"));
        assertThat(status.health()).isEqualTo("no_forecast");

        assertThat(check(broker, device).out())
            .contains("the running agent holds this login", "Ready.");
        assertThat(Files.readString(folder.resolve("mosquitto.log")))
            .doesNotContain("already connected");
        assertThat(check(broker.replace("p.a", "someone"), device).out())
            .containsPattern("ok +broker +connected");
      }
    }
  }

  @Test
  void aDeviceWithOneConnectionIsLeftToTheRunningAgentAndADeadOneIsNamedOnce() throws Exception {
    try (ModbusServer pump = ModbusServer.luxtronik();
        OneConnection single = new OneConnection(pump.port());
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start()) {
      String broker = "url = '" + mosquitto.broker() + "'";
      String device = Configs.modbus(single.port(), "luxtronik");
      try (AgentProcess agent =
          new AgentProcess(
              AgentConfig.read(Configs.write(folder, broker, device), Clock.systemUTC()),
              Clock.systemUTC(),
              1)) {
        runInBackground(agent);
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> Files.exists(folder.resolve("state/link.json")));

        assertThat(check(broker, device).out())
            .containsOnlyOnce("no second connection")
            .doesNotContain("FIX");
        assertThat(check(broker, Configs.modbus(Mosquitto.freePort(), "luxtronik")).out())
            .containsOnlyOnce("no answer from")
            .contains("1 to fix");
      }
    }
  }

  @Test
  void aModelWithoutATankOrAPowerLimitNeedsNoFix() throws Exception {
    try (ModbusServer pump =
            new ModbusServer()
                .set("input 42 int16", 32767)
                .set("holding 56 int16", 32767)
                .set("input 49 int16", 2100);
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start()) {
      Exit exit =
          check(
              "url = '" + mosquitto.broker() + "'",
              Configs.modbus(pump.port(), "daikin")
                  + "[signals.indoor]\n"
                  + "table = 'input'\n"
                  + "address = 49\n"
                  + "type = 'int16'\n"
                  + "scale = 0.01\n");

      assertThat(exit.out())
          .containsPattern("ok +signals.tank +the agent does without it")
          .contains("Ready.");
    }
  }

  @ParameterizedTest
  @CsvSource({"p.b, true", "q.a, true", "q.b, false"})
  void namesAWrongPoolOrAssetAndNotThePassword(String username, boolean admitted) throws Exception {
    try (ModbusServer pump = ModbusServer.luxtronik();
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous " + admitted).start()) {
      assertThat(
              check(
                      "url = '" + mosquitto.broker() + "'\nusername = '" + username + "'",
                      Configs.modbus(pump.port(), "luxtronik"))
                  .out())
          .containsPattern("FIX +broker .*check pool and asset")
          .doesNotContain("broker.password");
    }
  }

  @Test
  void acceptsOnlyABrokerThatItCanVerifyAndLogsInWithACertificate() throws Exception {
    Certificates pki = new Certificates(folder);
    try (ModbusServer pump = ModbusServer.luxtronik();
        Mosquitto mosquitto =
            new Mosquitto(
                    folder,
                    pki.mosquittoLines(),
                    "require_certificate true",
                    "use_identity_as_username true")
                .start()) {
      String device = Configs.modbus(pump.port(), "luxtronik");
      String url = "url = 'ssl://127.0.0.1:" + mosquitto.port() + "'\n";
      String trust = "ca_file = 'ca.pem'\n";
      String identity = "certificate_file = 'client.pem'\nkey_file = 'client.key'\n";
      assertThat(check(url + trust + identity, device).exitCode()).isZero();
      assertThat(check(url + trust, device).out()).containsPattern("FIX +broker");
      assertThat(check(url + identity, device).out()).containsPattern("FIX +broker .*ca_file");
      assertThat(check(url.replace("127.0.0.1", "localhost") + trust + identity, device).out())
          .containsPattern("FIX +broker .*host name");
    }
  }

  @Test
  void theSampleIsNotTriedButNamed() {
    Exit exit =
        Exit.command(
            new AgentCommand(),
            "check",
            "--config",
            Folders.home().resolve("deploy/agent-package/src/files/agent.toml"));

    assertThat(exit.exitCode()).isEqualTo(2);
    assertThat(exit.out())
        .containsPattern("FIX +config +is still the sample; run setup first")
        .contains("1 to fix")
        .doesNotContain("Luxtronik");
  }

  private Exit check(String broker, String rest) throws IOException {
    return Exit.command(
        new AgentCommand(), "check", "--config", Configs.write(folder, broker, rest));
  }

  private static void runInBackground(AgentProcess agent) {
    new Thread(
            new FutureTask<>(
                () -> {
                  agent.run();
                  return null;
                }))
        .start();
  }
}
