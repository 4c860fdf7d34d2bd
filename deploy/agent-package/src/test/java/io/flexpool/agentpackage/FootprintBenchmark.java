package io.flexpool.agentpackage;

import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Receipt;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.Tls;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Certificates;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import io.flexpool.time.LocalDay;
import java.io.File;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures the packaged agent over 200 simulated days, with 60 days of history, every protocol in
 * use, a daily activation and a daily look at the page. It runs only when asked for;
 * docs/performance.md has the command.
 */
class FootprintBenchmark {
  private static final int DAYS = Integer.getInteger("days", 200);
  private static final String CODE = "a-long-code";

  @Test
  void measure(@TempDir Path folder) throws Exception {
    Exit.program(
        "tar", "-xzf", Path.of("target/flexpool-agent-all.tar.gz").toAbsolutePath(), "-C", folder);
    try (StateFolder state = new StateFolder(folder.resolve("state"))) {
      new AgentStore(state, StoreBuilding.BUILDING)
          .importHistory(StoreBuilding.history(StoreBuilding.slots(DAY, 60, 10)));
    }
    // The pauses after writes would be in real time.
    Files.writeString(
        folder.resolve("hurried.toml"),
        Files.readString(
                folder.resolve("flexpool-agent/share/doc/flexpool-agent/profiles/luxtronik.toml"))
            .replace("pause_after_write_seconds = 1", ""));
    Certificates pki = new Certificates(folder);
    int sensorPort = Mosquitto.freePort();
    int metricsPort = Mosquitto.freePort();
    int pagePort = Mosquitto.freePort();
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
                Topic.Kind.OFFER.filter(),
                Topic.Kind.REPORT.filter())) {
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
          Configs.modbus(pump.port(), "hurried.toml")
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
              [home_assistant]
                  [household]
                  address = '127.0.0.1'
                  port = %s
                  code = '%s'
                  [metrics]
              port = %s
              """
                  .formatted(
                      local.broker(),
                      sensorPort + 1,
                      Mosquitto.freePort(),
                      pagePort,
                      CODE,
                      metricsPort));
      Files.writeString(
          folder.resolve("agent.toml"),
          "cycle_seconds = 300\n" + Files.readString(folder.resolve("agent.toml")));
      Process agent =
          new ProcessBuilder(
                  folder.resolve("flexpool-agent/bin/flexpool-agent").toString(),
                  "run",
                  "--config",
                  "agent.toml",
                  "--simulated-clock",
                  DAY.start().toString(),
                  "--simulated-steps",
                  "--simulated-speed",
                  "100000")
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .redirectOutput(new File("target/footprint.log"))
              .start();
      try {
        watch(agent, new World(cloud, pump), metricsPort, pagePort, folder.resolve("state"));
      } finally {
        agent.destroy();
        agent.waitFor();
      }
    } finally {
      sensor.destroy();
    }
  }

  private static void watch(Process agent, World world, int metricsPort, int pagePort, Path state)
      throws Exception {
    HttpClient phone = HttpClient.newBuilder().cookieHandler(new CookieManager()).build();
    URI page = URI.create("http://127.0.0.1:" + pagePort + "/");
    for (int day = 1; day <= DAYS; day++) {
      world.liveUntil(DAY.plusDays(day).start());
      phone.send(
          HttpRequest.newBuilder(page.resolve("login"))
              .POST(HttpRequest.BodyPublishers.ofString("code=" + CODE))
              .build(),
          HttpResponse.BodyHandlers.discarding());
      assertThat(
              phone
                  .send(HttpRequest.newBuilder(page).build(), HttpResponse.BodyHandlers.ofString())
                  .body())
          .contains("<svg");
      URI.create("http://127.0.0.1:" + metricsPort + "/metrics").toURL().openStream().close();

      if (day % 20 == 0 || day == 1 || day == 5) {
        List<String> status = Files.readAllLines(Path.of("/proc/" + agent.pid() + "/status"));
        try (Stream<Path> files = Files.walk(state)) {
          System.out.printf(
              Locale.ROOT,
              "footprint, day %d: %.1f MB resident, %.1f at most; %.2f MB on disk; %d s of CPU; %d"
                  + " offers, %d steered slots%n",
              day,
              megabytes(status, "VmRSS"),
              megabytes(status, "VmHWM"),
              files.mapToLong(file -> file.toFile().length()).sum() / 1e6,
              agent.info().totalCpuDuration().orElseThrow().toSeconds(),
              world.offers,
              world.steeredSlots);
        }
      }
    }
  }

  private static double megabytes(List<String> status, String field) {
    return Long.parseLong(
            status.stream()
                .filter(line -> line.startsWith(field))
                .findFirst()
                .orElseThrow()
                .replaceAll("\\D", ""))
        * 1024
        / 1e6;
  }

  /**
   * The scheduler and the house. Both follow the agent's reports, as only the agent has the time.
   */
  private static final class World {
    private final Peer cloud;
    private final ModbusServer pump;
    private LocalDay called = DAY;
    private Instant now = DAY.start();
    private double roomC = 21;
    private int offers;
    private int steeredSlots;

    World(Peer cloud, ModbusServer pump) {
      this.cloud = cloud;
      this.pump = pump;
    }

    void liveUntil(Instant end) throws Exception {
      while (now.isBefore(end)) {
        Peer.Heard heard = cloud.next();
        cloud.sendWithoutWaiting(
            "flexpool/v1/p/a/receipt",
            Messages.RECEIPT.encode(Receipt.of(heard.payload().getBytes(UTF_8))));
        if (heard.topic().endsWith("offer")) {
          plan(heard.as(Messages.OFFER));
        } else {
          for (SlotReport slot : heard.as(Messages.REPORT).slots()) {
            follow(slot);
          }
        }
      }
    }

    private void plan(Offer offer) {
      offers++;
      if (offer.day().start().isAfter(now)) {
        SlotValues baselineKw = offer.flexibility().baselineKw().window(20, 8);
        cloud.retain(
            "flexpool/v1/p/a/setpoints",
            Messages.SETPOINTS.encode(
                new Setpoints(
                    "a",
                    offers,
                    now,
                    List.of(
                        new Activation(
                            offer.day().slotStart(20), baselineKw.map(kw -> -kw), baselineKw)))));
      }
    }

    private void follow(SlotReport slot) throws IOException {
      now = slot.start();
      steeredSlots += slot.offsetKw() == 0 ? 0 : 1;
      roomC +=
          slot.offsetKw() * 0.15
              + 0.2 * (21 + 0.3 * Math.sin(now.getEpochSecond() / 3000.0) - roomC);
      pump.set("input 10106 int16", Math.rint(10 * roomC))
          .set(
              "input 10301 uint16",
              Math.rint(
                  10
                      * Math.max(
                          0,
                          StoreBuilding.baselineKw(StoreBuilding.outdoorC(now))
                              + slot.offsetKw())));

      if (!now.isBefore(called.slotStart(48))) {
        called = called.plusDays(1);
        cloud.retain(
            Topic.forecast("p"),
            Messages.FORECAST.encode(
                new Forecast(called, now, called.start(), StoreBuilding.weather(called, 0))));
      }
    }
  }
}
