package io.flexpool.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.testing.Certificates;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Mosquitto;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
                .set("input 2166 uint32 high_first", 1500);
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

  private Exit check(String broker, String rest) throws IOException {
    return Exit.command(
        new AgentCommand(), "check", "--config", Configs.write(folder, broker, rest));
  }
}
