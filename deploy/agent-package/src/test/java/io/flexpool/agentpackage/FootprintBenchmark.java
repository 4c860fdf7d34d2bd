package io.flexpool.agentpackage;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.Tls;
import io.flexpool.testing.Certificates;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import io.flexpool.time.LocalDay;
import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures the packaged agent with 60 days of history and every protocol in use, over five
 * simulated days. It runs only when asked for; docs/performance.md has the command.
 */
class FootprintBenchmark {
  private static final int SPEED = 3000;

  @Test
  void measure(@TempDir Path folder) throws Exception {
    Exit.program(
        "tar", "-xzf", Path.of("target/flexpool-agent-all.tar.gz").toAbsolutePath(), "-C", folder);
    try (StateFolder state = new StateFolder(folder.resolve("state"))) {
      new AgentStore(state, StoreBuilding.BUILDING)
          .importHistory(StoreBuilding.history(StoreBuilding.slots(DAY, 60, 10)));
    }
    Certificates pki = new Certificates(folder);
    int sensorPort = Mosquitto.freePort();
    int metricsPort = Mosquitto.freePort();
    Process sensor =
        new ProcessBuilder(
                Folders.program("coap-server-openssl"),
                "-A",
                "127.0.0.1",
                "-p",
                "" + sensorPort,
                "-k",
                "a-long-secret")
            .start();
    try (Mosquitto secure =
            new Mosquitto(folder, pki.mosquittoLines(), "allow_anonymous true").start();
        Mosquitto local =
            new Mosquitto(Files.createDirectory(folder.resolve("local")), "allow_anonymous true")
                .start();
        ModbusServer pump = ModbusServer.luxtronik();
        Peer cloud =
            new Peer(
                new Broker(
                    URI.create("ssl://127.0.0.1:" + secure.port()),
                    null,
                    null,
                    Tls.context(folder.resolve("ca.pem"), null, null)),
                Topic.Kind.OFFER.filter())) {
      Exit.program(
          Folders.program("coap-client-openssl"),
          "-m",
          "put",
          "-e",
          "2.5",
          "coap://127.0.0.1:" + sensorPort + "/example_data");
      Configs.write(
          folder,
          "url = 'ssl://127.0.0.1:" + secure.port() + "'\nca_file = 'ca.pem'",
          Configs.modbus(pump.port(), "luxtronik")
              + """
              [local_mqtt]
              url = '%s'
              [signals]
              opt_out = { topic = 'opt-out' }
              outdoor = { url = 'coaps://127.0.0.1:%s/example_data', psk_identity = 'a', psk_secret = 'a-long-secret' }
              [coap_server]
              port = %s
              psk_identity = 'home'
              psk_secret = 'a-long-secret'
              [metrics]
              port = %s
              """
                  .formatted(local.broker(), sensorPort + 1, Mosquitto.freePort(), metricsPort));
      Process agent =
          new ProcessBuilder(
                  folder.resolve("flexpool-agent/bin/flexpool-agent").toString(),
                  "run",
                  "--config",
                  "agent.toml",
                  "--simulated-clock",
                  DAY.start().toString(),
                  "--simulated-speed",
                  "" + SPEED)
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .redirectOutput(new File("target/footprint.log"))
              .start();
      try {
        watch(agent, cloud, metricsPort);
      } finally {
        agent.destroy();
        agent.waitFor();
      }
    } finally {
      sensor.destroy();
    }
  }

  private static void watch(Process agent, Peer cloud, int metricsPort) throws Exception {
    Thread.sleep(5000);
    for (int index = 1; index <= 5; index++) {
      LocalDay day = DAY.plusDays(index);
      Duration before = agent.info().totalCpuDuration().orElseThrow();
      cloud.retain(
          Topic.forecast("p"),
          Messages.FORECAST.encode(
              new Forecast(day, DAY.start(), day.start(), StoreBuilding.weather(day, 0))));
      assertThat(cloud.next().as(Messages.OFFER).day()).isEqualTo(day);
      long cpuMs = agent.info().totalCpuDuration().orElseThrow().minus(before).toMillis();
      URI.create("http://127.0.0.1:" + metricsPort + "/metrics").toURL().openStream().close();
      Thread.sleep(86_400_000 / SPEED);
      String peak =
          Files.readAllLines(Path.of("/proc/" + agent.pid() + "/status")).stream()
              .filter(line -> line.startsWith("VmHWM"))
              .findFirst()
              .orElseThrow();
      System.out.printf(
          Locale.ROOT,
          "footprint, day %d: %d ms of CPU for training and the offer, %.1f MB resident at most%n",
          index,
          cpuMs,
          Long.parseLong(peak.replaceAll("\\D", "")) * 1024 / 1e6);
    }
  }
}
