package io.flexpool.agentpackage;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.message.Activation;
import io.flexpool.message.Messages;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import io.flexpool.time.LocalDay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The agent from the tarball, killed over and over while it shifts a persistent room setpoint. */
@Tag("slow")
class KillIT {
  private static final int KILLS = 50;
  private static final String SETPOINT = "holding 1401 float32 low_first";
  private static final double OWNERS_C = 21.5;

  @TempDir Path folder;

  @Test
  void killsLoseNoStoredSlotAndLeaveNoOffsetStanding() throws Exception {
    var unused = new Unpacked(folder);
    Random random = new Random(50);
    try (Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        ModbusServer pump =
            new ModbusServer()
                .set("input 1364 float32", 21)
                .set("input 4122 float32", 2)
                .set(SETPOINT, OWNERS_C);
        Peer cloud = new Peer(mosquitto.broker(), Topic.Kind.REPORT.filter())) {
      Configs.write(
          folder, "url = '" + mosquitto.broker() + "'", Configs.modbus(pump.port(), "idm"));
      Set<Instant> stored = new HashSet<>();
      Set<Instant> reported = new HashSet<>();
      int killedWithOffset = 0;
      for (int kill = 0; kill < KILLS; kill++) {
        // Each life has a day to itself, whose activation begins well after the agent has started.
        LocalDay day = DAY.plusDays(kill);
        List<Activation> activations =
            IntStream.range(0, 16)
                .mapToObj(
                    i ->
                        new Activation(
                            day.slotStart(2 + 3 * i), SlotValues.of(-1.5, -1), SlotValues.of(2, 2)))
                .toList();
        cloud.retain(
            "flexpool/v1/p/a/setpoints",
            Messages.SETPOINTS.encode(new Setpoints("a", kill + 1, day.start(), activations)));
        boolean standing = pump.get(SETPOINT) != OWNERS_C;
        killedWithOffset += standing ? 1 : 0;

        Process agent = start(day.start());
        try {
          if (kill % 5 == 4) {
            Thread.sleep(random.nextInt(1200));
          } else {
            await()
                .atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(10))
                .until(() -> log().contains(" runs"));
            assertThat(!standing || log().startsWith("INFO: restored"))
                .as("restoring comes first:%n%s", log())
                .isTrue();
            Thread.sleep(random.nextInt(500));
          }
        } finally {
          agent.destroyForcibly().waitFor();
        }

        cloud
            .drain()
            .forEach(
                heard ->
                    heard.as(Messages.REPORT).slots().forEach(slot -> reported.add(slot.start())));
        Set<Instant> now = storedSlots();
        assertThat(now.containsAll(stored) && now.containsAll(reported))
            .as("every slot is still there")
            .isTrue();
        stored = now;
      }

      Process last = start(DAY.plusDays(KILLS).start());
      try {
        await().atMost(Duration.ofMinutes(1)).until(() -> log().contains("observing"));
        assertThat(pump.get(SETPOINT)).isEqualTo(OWNERS_C);
        while (!reported.containsAll(stored)) {
          cloud.next().as(Messages.REPORT).slots().forEach(slot -> reported.add(slot.start()));
        }
      } finally {
        last.destroyForcibly().waitFor();
      }
      assertThat(killedWithOffset).as("kills that caught an offset standing").isGreaterThan(10);
      assertThat(stored).hasSizeGreaterThan(KILLS);
      assertThat(folder.resolve("state")).isDirectoryNotContaining("glob:**.damaged");
    }
  }

  private Process start(Instant now) throws IOException {
    return new ProcessBuilder(
            folder.resolve("flexpool-agent/bin/flexpool-agent").toString(),
            "run",
            "--config",
            "agent.toml",
            "--simulated-clock",
            now.toString(),
            "--simulated-speed",
            "3000")
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("log").toFile())
        .start();
  }

  private String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }

  private Set<Instant> storedSlots() throws IOException {
    try (StateFolder state = new StateFolder(folder.resolve("state"))) {
      return new AgentStore(state, StoreBuilding.BUILDING)
          .history().slots().stream().map(SlotRecord::start).collect(Collectors.toSet());
    }
  }
}
