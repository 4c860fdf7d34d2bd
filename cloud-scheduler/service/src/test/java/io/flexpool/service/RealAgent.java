package io.flexpool.service;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.json.JsonObject;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The agent as a process, with an enrolment's login, a Modbus heat pump and the household's page.
 */
final class RealAgent implements AutoCloseable {
  static final String CODE = "48151623";
  static final double INDOOR_C = 21.37;

  final Path config;
  private final int pagePort = Mosquitto.freePort();
  private final ModbusServer pump =
      new ModbusServer()
          .set("input 1364 float32", INDOOR_C)
          .set("input 4122 float32", 1.4)
          .set("holding 1401 float32 low_first", 21.5);
  private Process process;

  /** {@code moreOfBroker} holds further keys of that section. */
  RealAgent(Path folder, JsonObject enrolment, URI broker, String moreOfBroker) throws IOException {
    config =
        Files.writeString(
            folder.resolve("agent.toml"),
            """
            pool = "%s"
            asset = "%s"
            state_dir = "state"
            cycle_seconds = 5
            [broker]
            url = "%s"
            username = "%s"
            password = "%s"
            %s
            [building]
            max_power_kw = 4
            comfort_min_c = 19
            comfort_max_c = 24
            [metrics]
            port = 0
            [household]
            code = "%s"
            address = "127.0.0.1"
            port = %d
            """
                    .formatted(
                        enrolment.text("username").replaceFirst("\\..*", ""),
                        enrolment.text("asset"),
                        broker,
                        enrolment.text("username"),
                        enrolment.text("password"),
                        moreOfBroker,
                        CODE,
                        pagePort)
                + Configs.modbus(pump.port(), "idm"));
  }

  String pageUrl() {
    return "http://127.0.0.1:" + pagePort;
  }

  RealAgent start() throws IOException {
    process =
        new ProcessBuilder(
                Folders.launcher().toString(),
                "agent",
                "run",
                "--config",
                config.toString(),
                "--simulated-clock",
                Stack.NOON.toString())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(new File("target/real-agent.log")))
            .start();
    return this;
  }

  /** As a power cut does. */
  void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  @Override
  public void close() {
    kill();
    pump.close();
  }
}
