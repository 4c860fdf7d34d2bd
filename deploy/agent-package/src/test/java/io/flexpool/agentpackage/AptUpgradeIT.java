package io.flexpool.agentpackage;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.message.Activation;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import io.flexpool.testing.Releases;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Upgrades from the repository that deploy/apt-repository builds, with the system's apt. */
@Tag("slow")
class AptUpgradeIT {
  private static final Path DEB = Path.of("target/flexpool-agent_all.deb").toAbsolutePath();
  private static final Path CONFIG = Path.of("/etc/flexpool/agent.toml");
  private static final Path STATE = Path.of("/var/lib/flexpool-agent");
  private static final String SETPOINT = "holding 1401 float32 low_first";
  private static final double OWNERS_C = 21.5;

  @TempDir Path folder;

  @Test
  void aPackageReachesStableOnlyWhenItIsPromotedAndAptChecksItsSignature() throws Exception {
    Path released = Releases.agentPackage("7025244");
    try (AptRepository apt = new AptRepository(folder)) {
      assertThat(apt.keep("promote").err()).contains("is no repository yet");
      assertThat(apt.keep("add", released).exitCode()).isZero();
      assertThat(apt.versionsIn("stable")).isEmpty();
      apt.keep("promote");
      apt.keep("add");

      assertThat(apt.keep("add").exitCode()).as("repeated").isZero();
      assertThat(apt.keep("add", released).err()).contains("which is newer");
      assertThat(apt.versionsIn("testing")).containsExactly(versionOf(DEB));
      assertThat(apt.versionsIn("stable")).containsExactly(versionOf(released));

      Path index = apt.served().resolve("dists/testing/InRelease");
      Files.writeString(
          index, Files.readString(index).replace("Label: flexpool", "Label: another"));
      assertThat(apt.follow("testing").err()).contains("signature");
    }
  }

  @Test
  void unattendedUpgradesReplacesTheReleasedAgentAndLetsItsActivationEnd() throws Exception {
    assumeTrue(
        System.getenv("FLEXPOOL_INSTALL_PACKAGE") != null,
        "needs FLEXPOOL_INSTALL_PACKAGE, as it installs");
    Path released = Releases.agentPackage("7025244");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    List<Process> started = new ArrayList<>();
    try (AptRepository apt = new AptRepository(folder);
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        ModbusServer pump =
            new ModbusServer()
                .set("input 1364 float32", 21)
                .set("input 4122 float32", 1.4)
                .set(SETPOINT, OWNERS_C);
        Peer cloud = new Peer(mosquitto.broker(), Topic.Kind.OFFER.filter())) {
      apt.keep("add", released);
      apt.keep("promote");
      apt.follow("stable");
      apt.succeed("apt-get", "install", "-y", "--no-install-recommends", "flexpool-agent");
      Path history =
          Files.writeString(
              folder.resolve("history.csv"), StoreBuilding.csv(StoreBuilding.slots(DAY, 10)));
      String plain =
          Files.readString(
                  Configs.write(
                      folder,
                      "url = '" + mosquitto.broker() + "'",
                      Configs.modbus(pump.port(), "idm")))
              .replaceFirst("state_dir = .*", "");
      Files.writeString(CONFIG, "history_file = '" + history + "'\n" + plain);
      cloud.retain(Topic.forecast("p"), Messages.FORECAST.encode(StoreBuilding.forecast(DAY)));
      Process old = startAgent(started, "old", DAY.slotStart(52).plusSeconds(840));
      Offer offered = cloud.next().as(Messages.OFFER);
      send(
          cloud,
          7,
          new Activation(
              DAY.slotStart(53), SlotValues.constant(30, -1.2), SlotValues.constant(30, 1.4)));
      await().atMost(Duration.ofMinutes(1)).until(() -> pump.get(SETPOINT) < OWNERS_C);
      Files.writeString(CONFIG, plain);
      List<String> slots = slotLines();

      apt.keep("add");
      apt.follow("stable");
      apt.succeed(Folders.program("unattended-upgrade"));
      assertThat(installedVersion()).isEqualTo(versionOf(released));
      apt.keep("promote");
      apt.follow("stable");
      String log = apt.succeed("unattended-upgrade", "--verbose");
      assertThat(installedVersion()).as(log).isEqualTo(versionOf(DEB));
      assertThat(CONFIG).hasContent(plain);

      Process restart = restartWhenIdle(started);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  Files.readAllLines(folder.resolve("restart.log")).stream()
                          .filter(line -> line.startsWith("It steers until"))
                          .count()
                      >= 2);
      assertThat(folder.resolve("systemctl.log")).content().doesNotContain("try-restart");
      assertThat(pump.get(SETPOINT)).isLessThan(OWNERS_C);
      send(cloud, 8);
      assertThat(restart.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(folder.resolve("systemctl.log"))
          .content()
          .contains("try-restart flexpool-agent.service");
      assertThat(pump.get(SETPOINT)).isEqualTo(OWNERS_C);

      old.destroy();
      old.waitFor();
      cloud.drain();
      startAgent(started, "new", DAY.slotStart(60));
      assertThat(offered.flexibility().envelopes().get(0).upKw().get(80)).isPositive();
      assertThat(cloud.next().as(Messages.OFFER).flexibility().envelopes().get(0).upKw().get(80))
          .as("it offers without learning anew")
          .isPositive();
      assertThat(slots).hasSizeGreaterThan(21 * 96);
      assertThat(slotLines()).containsAll(slots);
      assertThat(STATE).isDirectoryNotContaining("glob:**.damaged");
      assertThat(
              Files.readString(Path.of("target/apt-old.log"))
                  + Files.readString(Path.of("target/apt-new.log")))
          .doesNotContain("SEVERE", "Error");
    } finally {
      started.forEach(process -> process.destroyForcibly().onExit().join());
      Exit.program("dpkg", "--purge", "flexpool-agent");
    }
    assertThat(CONFIG).doesNotExist();
    assertThat(STATE).doesNotExist();
  }

  private static Process startAgent(List<Process> started, String name, Instant now)
      throws IOException {
    return start(
        started,
        new ProcessBuilder(
                "setpriv",
                "--reuid=flexpool-agent",
                "--regid=flexpool-agent",
                "--clear-groups",
                "/usr/bin/flexpool-agent",
                "run",
                "--simulated-clock",
                now.toString(),
                "--simulated-speed",
                "20")
            .directory(STATE.toFile()),
        Path.of("target/apt-" + name + ".log"));
  }

  /** As its unit runs it. No systemd runs here, so a script notes what systemctl is told. */
  private Process restartWhenIdle(List<Process> started) throws IOException {
    Path systemctl = Files.createDirectories(folder.resolve("bin")).resolve("systemctl");
    Files.writeString(
        systemctl, "#!/bin/sh\necho \"$@\" >>" + folder.resolve("systemctl.log") + "\n");
    Files.setPosixFilePermissions(systemctl, PosixFilePermissions.fromString("rwx------"));
    String program =
        Files.readAllLines(Path.of("/usr/lib/systemd/system/flexpool-agent-restart.service"))
            .stream()
            .filter(line -> line.startsWith("ExecStart="))
            .findFirst()
            .orElseThrow()
            .replace("ExecStart=", "");
    ProcessBuilder builder =
        new ProcessBuilder(program, "--simulated-clock", DAY.slotStart(55).toString())
            .directory(folder.toFile());
    builder
        .environment()
        .merge("PATH", systemctl.getParent().toString(), (path, first) -> first + ":" + path);
    builder.environment().put("FLEXPOOL_IDLE_POLL_SECONDS", "0.2");
    return start(started, builder, folder.resolve("restart.log"));
  }

  private static Process start(List<Process> started, ProcessBuilder builder, Path log)
      throws IOException {
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    started.add(process);
    return process;
  }

  private static void send(Peer cloud, int revision, Activation... activations) {
    cloud.retain(
        "flexpool/v1/p/a/setpoints",
        Messages.SETPOINTS.encode(
            new Setpoints("a", revision, DAY.slotStart(52), List.of(activations))));
  }

  private static List<String> slotLines() throws IOException {
    List<String> lines = new ArrayList<>();
    for (File file : STATE.resolve("slots").toFile().listFiles()) {
      lines.addAll(Files.readAllLines(file.toPath()));
    }
    return lines;
  }

  private static String versionOf(Path deb) throws Exception {
    return Exit.program("dpkg-deb", "-f", deb, "Version").out().strip();
  }

  private static String installedVersion() throws Exception {
    return Exit.program("dpkg-query", "-W", "-f=${Version}", "flexpool-agent").out();
  }
}
