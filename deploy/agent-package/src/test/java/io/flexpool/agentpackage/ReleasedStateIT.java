package io.flexpool.agentpackage;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.message.Activation;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import io.flexpool.testing.Releases;
import io.flexpool.time.LocalDay;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * An agent of each earlier release is killed in the middle of an afternoon's activation, and this
 * one takes over its folder.
 */
@Tag("slow")
class ReleasedStateIT {
  private static final String SETPOINT = "holding 1401 float32 low_first";
  private static final double OWNERS_C = 21.5;
  private static final LocalDay TOMORROW = DAY.plusDays(1);

  @ParameterizedTest
  @MethodSource("io.flexpool.testing.Releases#all")
  void itOpensWhole(String release, @TempDir Path folder) throws Exception {
    Path released = Releases.launcher(release);
    try (Unpacked agent = new Unpacked(folder);
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        ModbusServer pump =
            new ModbusServer()
                .set("input 1364 float32", 21)
                .set("input 4122 float32", 1.4)
                .set(SETPOINT, OWNERS_C);
        Peer cloud = new Peer(mosquitto.broker(), Topic.Kind.OFFER.filter())) {
      Path config =
          Configs.write(
              folder, "url = '" + mosquitto.broker() + "'", Configs.modbus(pump.port(), "idm"));
      String plain = Files.readString(config);
      Files.writeString(
          folder.resolve("history.csv"), StoreBuilding.csv(StoreBuilding.slots(DAY, 10)));
      Files.writeString(config, "history_file = 'history.csv'\n" + plain);
      cloud.retain(Topic.forecast("p"), Messages.FORECAST.encode(StoreBuilding.forecast(DAY)));

      Process old =
          new ProcessBuilder(
                  released.toString(),
                  "agent",
                  "run",
                  "--config",
                  config.toString(),
                  "--simulated-clock",
                  DAY.slotStart(52).toString(),
                  "--simulated-speed",
                  "120")
              .redirectErrorStream(true)
              .redirectOutput(new File("target/released-agent.log"))
              .start();
      try {
        assertThat(cloud.next().as(Messages.OFFER).day()).isEqualTo(DAY);
        cloud.retain(
            Topic.forecast("p"), Messages.FORECAST.encode(StoreBuilding.forecast(TOMORROW)));
        while (!cloud.next().as(Messages.OFFER).day().equals(TOMORROW)) {
          Thread.onSpinWait();
        }
        cloud.retain(
            "flexpool/v1/p/a/setpoints",
            Messages.SETPOINTS.encode(
                new Setpoints(
                    "a",
                    7,
                    DAY.slotStart(52),
                    List.of(
                        new Activation(
                            DAY.slotStart(53),
                            SlotValues.constant(30, -1.2),
                            SlotValues.constant(30, 1.4))))));
        await().atMost(Duration.ofMinutes(1)).until(() -> pump.get(SETPOINT) < OWNERS_C);
      } finally {
        old.destroyForcibly().waitFor();
      }
      Path state = folder.resolve("state");
      Map<Path, String> slotsBefore = slotFiles(state);
      long lines =
          slotsBefore.values().stream()
              .flatMap(String::lines)
              .filter(line -> !line.isEmpty())
              .count();
      try (StateFolder files = new StateFolder(state)) {
        AgentStore store = new AgentStore(files, StoreBuilding.BUILDING);
        assertThat((long) store.history().size()).isEqualTo(lines).isGreaterThan(21 * 96);
        assertThat(store.state().setpoints().revision()).isEqualTo(7);
        assertThat(store.state().offeredUntil()).isEqualTo(TOMORROW.end());
        assertThat(Stream.of(store.state().model(), store.state().response()))
            .anyMatch(Objects::nonNull);
      }
      Files.writeString(config, plain);
      cloud.drain();

      Process run = agent.start("run", "--config", config, "--simulated-clock", DAY.slotStart(70));

      assertThat(List.of(cloud.next().as(Messages.OFFER), cloud.next().as(Messages.OFFER)))
          .allMatch(offer -> offer.flexibility().envelopes().get(0).upKw().get(80) > 0)
          .extracting(Offer::day)
          .containsExactly(DAY, TOMORROW);
      assertThat(pump.get(SETPOINT)).isEqualTo(OWNERS_C);
      assertThat(agent.output(run)).contains("restored").doesNotContain("WARNING", "SEVERE");
      Map<Path, String> slotsAfter = slotFiles(state);
      slotsBefore.forEach((file, text) -> assertThat(slotsAfter.get(file)).startsWith(text));
      assertThat(state).isDirectoryNotContaining("glob:**.damaged");
    }
  }

  private static Map<Path, String> slotFiles(Path state) throws IOException {
    Map<Path, String> texts = new HashMap<>();
    for (File file : state.resolve("slots").toFile().listFiles()) {
      texts.put(file.toPath(), Files.readString(file.toPath()));
    }
    return texts;
  }
}
