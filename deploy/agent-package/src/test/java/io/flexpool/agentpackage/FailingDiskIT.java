package io.flexpool.agentpackage;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.history.History;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.message.Activation;
import io.flexpool.message.Messages;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged agent has lowered a persistent setpoint when its disk fails. */
@Tag("slow")
class FailingDiskIT {
  private static final String SETPOINT = "holding 1401 float32 low_first";
  private static final double OWNERS_C = 21.5;

  private Unpacked agent;
  private Mosquitto mosquitto;
  private ModbusServer pump;
  private Peer cloud;
  private Process running;
  @TempDir Path folder;

  @BeforeEach
  void lower() throws Exception {
    agent = new Unpacked(folder);
    if (System.getProperty("user.name").equals("root")) {
      // Permissions do not bind root.
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
      agent.prefix =
          List.of(
              Folders.program("setpriv"), "--reuid=nobody", "--regid=nogroup", "--clear-groups");
    }
    mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
    pump =
        new ModbusServer()
            .set("input 1364 float32", 21)
            .set("input 4122 float32", 2)
            .set(SETPOINT, OWNERS_C);
    cloud = new Peer(mosquitto.broker(), Topic.Kind.STATUS.filter());
    Configs.write(
        folder,
        "url = '" + mosquitto.broker() + "'",
        Configs.modbus(pump.port(), "idm")
            + "[household]\ncode = 'a-long-code'\naddress = '127.0.0.1'\nport = "
            + Mosquitto.freePort());
    cloud.retain(
        "flexpool/v1/p/a/setpoints",
        Messages.SETPOINTS.encode(
            new Setpoints(
                "a",
                1,
                DAY.start(),
                List.of(
                    new Activation(
                        DAY.start(), SlotValues.constant(96, -2), SlotValues.constant(96, 2))))));
    running = run();
    eventually(() -> pump.get(SETPOINT) < OWNERS_C);
  }

  @AfterEach
  void stop() throws Exception {
    if (cloud != null) {
      agent.close();
      cloud.close();
      pump.close();
      mosquitto.close();
      chmod("u+w");
    }
  }

  @Test
  void restoreNeedsNoWritableFolderNorASoundConfig() throws Exception {
    crashIntoAReadOnlyFolder();
    Files.writeString(
        folder.resolve("agent.toml"), "\n[signals.chilling]\n", StandardOpenOption.APPEND);

    Process restore = agent.start("restore", "--config", "agent.toml");

    assertThat(restore.waitFor()).as(agent.output(restore)).isZero();
    assertThat(pump.get(SETPOINT)).isEqualTo(OWNERS_C);
  }

  @Test
  void aRestartRestoresSaysWhyItDoesNotSteerAndRecoversByItself() throws Exception {
    crashIntoAReadOnlyFolder();

    running = run();

    awaitHealth("storage_error");
    assertThat(pump.get(SETPOINT)).isEqualTo(OWNERS_C);
    chmod("u+w");
    awaitHealth("no_forecast");
    assertThat(agent.start("restore", "--config", "agent.toml").waitFor())
        .as("it holds the lock again")
        .isEqualTo(1);
  }

  @Test
  void aDiskThatTakesNoMoreEndsTheActivationAndLosesNoSlot() throws Exception {
    limitFileSize("0");

    awaitHealth("storage_error");
    eventually(() -> pump.get(SETPOINT) == OWNERS_C);
    Thread.sleep(4000);
    limitFileSize("unlimited");
    awaitHealth("no_forecast");

    running.destroyForcibly().waitFor();
    try (StateFolder state = new StateFolder(folder.resolve("state"))) {
      History history = new AgentStore(state, StoreBuilding.BUILDING).history();
      assertThat(history.slots()).hasSizeGreaterThan(1).hasSameSizeAs(history.withoutGaps());
    }
  }

  private Process run() throws IOException {
    return agent.start(
        "run",
        "--config",
        "agent.toml",
        "--simulated-clock",
        DAY.start(),
        "--simulated-steps",
        "--simulated-speed",
        300);
  }

  private void crashIntoAReadOnlyFolder() throws Exception {
    running.destroyForcibly().waitFor();
    chmod("a-w");
    assertThat(pump.get(SETPOINT)).isLessThan(OWNERS_C);
    cloud.drain();
  }

  private void chmod(String mode) throws Exception {
    assertThat(Exit.program("chmod", "-R", mode, folder.resolve("state")).exitCode()).isZero();
  }

  private void limitFileSize(String bytes) throws Exception {
    cloud.drain();
    Exit limited =
        Exit.program(
            Stream.concat(
                    agent.prefix.stream(),
                    Stream.of(
                        Folders.program("prlimit"),
                        "--pid",
                        running.pid(),
                        "--fsize=" + bytes + ":"))
                .toArray());
    assertThat(limited.exitCode()).as(limited.err()).isZero();
  }

  private void awaitHealth(String health) {
    eventually(
        () ->
            cloud.drain().stream()
                .anyMatch(heard -> heard.as(Messages.STATUS).health().equals(health)));
  }

  private static void eventually(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(20)).until(condition);
  }
}
