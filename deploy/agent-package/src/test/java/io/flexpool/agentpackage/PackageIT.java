package io.flexpool.agentpackage;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.message.Activation;
import io.flexpool.message.Messages;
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
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The Debian package at work. With FLEXPOOL_INSTALL_PACKAGE set, as in CI, dpkg really installs it
 * and the agent runs as its own user; otherwise it is unpacked into a temporary folder.
 */
@Tag("slow")
class PackageIT {
  private static final Path DEB = Path.of("target/flexpool-agent_all.deb").toAbsolutePath();
  private static final boolean INSTALL = System.getenv("FLEXPOOL_INSTALL_PACKAGE") != null;

  @TempDir Path folder;

  @Test
  void isSmallPortableAndHardened() throws Exception {
    Exit.program(Folders.program("dpkg-deb"), "-x", DEB, folder);
    assertThat(Exit.program("dpkg-deb", "-f", DEB, "Architecture").out().strip()).isEqualTo("all");
    List<File> jars = List.of(folder.resolve("usr/share/flexpool-agent/lib").toFile().listFiles());
    assertThat(jars.stream().mapToLong(File::length).sum()).isBetween(1_000_000L, 12_000_000L);
    for (File jar : jars) {
      try (JarFile entries = new JarFile(jar)) {
        assertThat(entries.stream())
            .noneMatch(entry -> entry.getName().matches(".*\\.(so|dll|dylib|jnilib)"));
      }
    }
    Exit exposure =
        Exit.program(
            Folders.program("systemd-analyze"),
            "security",
            "--offline=true",
            "--threshold=20",
            folder.resolve("usr/lib/systemd/system/flexpool-agent.service"));
    assertThat(exposure.exitCode()).as(exposure.out() + exposure.err()).isZero();
  }

  @Test
  void completesAnActivationOverTlsAgainstAModbusServer() throws Exception {
    Certificates pki = new Certificates(folder);
    Path passwords = folder.resolve("passwords");
    Exit.program(
        Folders.program("mosquitto_passwd"), "-b", "-c", passwords, "p.a", "gateway-secret");
    int metricsPort = Mosquitto.freePort();
    try (Mosquitto mosquitto =
            new Mosquitto(folder, pki.mosquittoLines(), "password_file " + passwords).start();
        ModbusServer pump = ModbusServer.luxtronik();
        Peer cloud =
            new Peer(
                new Broker(
                    URI.create("ssl://127.0.0.1:" + mosquitto.port()),
                    "p.a",
                    "gateway-secret",
                    Tls.context(folder.resolve("ca.pem"), null, null)),
                Topic.Kind.OFFER.filter(),
                Topic.Kind.REPORT.filter())) {
      Path config =
          Configs.write(
              folder,
              "url = 'ssl://127.0.0.1:"
                  + mosquitto.port()
                  + "'\nusername = 'p.a'\npassword = 'gateway-secret'\nca_file = 'ca.pem'",
              Configs.modbus(pump.port(), "luxtronik") + "[metrics]\nport = " + metricsPort);
      Files.writeString(
          folder.resolve("history.csv"), StoreBuilding.csv(StoreBuilding.slots(DAY, 10)));
      Files.writeString(config, "history_file = 'history.csv'\n" + Files.readString(config));
      cloud.retain(Topic.forecast("p"), Messages.FORECAST.encode(StoreBuilding.forecast(DAY)));

      List<String> line = new ArrayList<>(install());
      line.addAll(
          List.of(
              "run",
              "--config",
              config.toString(),
              "--simulated-clock",
              DAY.start().toString(),
              "--simulated-speed",
              "60"));
      Process agent =
          new ProcessBuilder(line)
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .redirectOutput(new File("target/agent.log"))
              .start();
      try {
        assertThat(cloud.next().as(Messages.OFFER).flexibility().envelopes().get(0).downKw().max())
            .isNegative();
        Activation activation =
            new Activation(DAY.slotStart(1), SlotValues.of(-0.8), SlotValues.of(2));
        cloud.retain(
            "flexpool/v1/p/a/setpoints",
            Messages.SETPOINTS.encode(new Setpoints("a", 1, DAY.start(), List.of(activation))));

        await().atMost(Duration.ofMinutes(1)).until(() -> pump.get("holding 10040 uint16") == 2);
        assertThat(pump.get("holding 10041 uint16")).isEqualTo(12);
        pump.set("input 10301 uint16", 12);

        SlotReport report;
        do {
          report = cloud.next().as(Messages.REPORT).slots().get(0);
        } while (!report.start().equals(activation.start()));
        assertThat(report.stopReason()).isNull();
        assertThat(report.offsetKw()).isCloseTo(-0.8, within(0.1));
        assertThat(report.powerKw()).isBetween(1.2, 1.6);
        await()
            .until(
                () ->
                    pump.get("holding 10040 uint16") == 0
                        && pump.get("holding 10041 uint16") == 300);
        assertThat(get(metricsPort, "/status")).contains("\"ended_by\":\"expired\"");
        assertThat(get(metricsPort, "/metrics"))
            .contains("flexpool_agent_phase{phase=\"offering\"} 1");
      } finally {
        agent.destroy();
        agent.waitFor();
        if (INSTALL) {
          Files.writeString(Path.of("/etc/flexpool/agent.toml.1.old"), "");
          Exit.program("dpkg", "--purge", "flexpool-agent");
        }
      }
      if (INSTALL) {
        assertThat(Path.of("/etc/flexpool/agent.toml.1.old")).doesNotExist();
      }
    }
  }

  /** Returns the words that start the installed agent. */
  private List<String> install() throws Exception {
    if (!INSTALL) {
      Exit.program(Folders.program("dpkg-deb"), "-x", DEB, folder.resolve("root"));
      return List.of(folder.resolve("root/usr/bin/flexpool-agent").toString());
    }
    Exit installed = Exit.program("dpkg", "--install", DEB);
    assertThat(installed.exitCode()).as(installed.err()).isZero();
    assertThat(Exit.program("stat", "-c", "%a %U %G", "/etc/flexpool/agent.toml").out().strip())
        .isEqualTo("640 root flexpool-agent");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    return List.of(
        "setpriv",
        "--reuid=flexpool-agent",
        "--regid=flexpool-agent",
        "--clear-groups",
        "/usr/bin/flexpool-agent");
  }

  private static String get(int port, String path) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path)).build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }
}
