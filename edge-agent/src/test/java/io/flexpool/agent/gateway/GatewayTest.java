package io.flexpool.agent.gateway;

import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Agent;
import io.flexpool.agent.FixedHeatPump;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.StopReason;
import io.flexpool.input.Fault;
import io.flexpool.message.Activation;
import io.flexpool.message.Diagnosis;
import io.flexpool.message.Management;
import io.flexpool.message.Messages;
import io.flexpool.message.Receipt;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import io.flexpool.time.SteppedClock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GatewayTest {
  private final SteppedClock clock = new SteppedClock(DAY.start());
  private final FixedHeatPump heatPump = new FixedHeatPump();

  @Test
  void offersFollowsAndReportsWhateverElseIsSentToIt(@TempDir Path folder) throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        Peer cloud =
            new Peer(mosquitto.broker(), Topic.Kind.OFFER.filter(), Topic.Kind.REPORT.filter())) {
      cloud.retain(Topic.forecast("p"), Messages.FORECAST.encode(StoreBuilding.forecast(DAY)));
      try (Gateway gateway = start(mosquitto)) {
        assertThat(cloud.next().as(Messages.OFFER).day()).isEqualTo(DAY);

        String topic = "flexpool/v1/p/a/setpoints";
        cloud.send(topic, "{".getBytes(UTF_8));
        cloud.send(topic, new byte[200_000]);
        cloud.send(topic, setpoints("b", 9));
        cloud.send(topic, setpoints("a", 1));
        await().until(() -> gateway.ask(Agent::status).revision() == 1);
        assertThat(gateway.refusals())
            .isEqualTo(Map.of(Fault.MALFORMED, 1L, Fault.TOO_LARGE, 1L, Fault.WRONG_ASSET, 1L));

        run(gateway, 4);
        assertThat(heatPump.applied).hasValue(new Command.Track(1, -1));
        assertThat(cloud.next().as(Messages.REPORT).slots())
            .singleElement()
            .extracting(SlotReport::powerKw)
            .isEqualTo(1.0);
      }
      assertThat(heatPump.applied).hasValue(Command.NORMAL);
      try (Peer late = new Peer(mosquitto.broker(), Topic.Kind.STATUS.filter())) {
        assertThat(late.next().as(Messages.STATUS).online()).isFalse();
      }
    }
  }

  @Test
  void slotsThatEndedWithoutABrokerAreReportedLater(@TempDir Path folder) throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true");
        Gateway gateway =
            new Gateway(
                StoreBuilding.agent(DAY, clock), heatPump, Memory.NONE, mosquitto.broker(), "p")) {
      run(gateway, 3 * 100 + 1);
      try (Peer cloud = new Peer(mosquitto.start().broker(), Topic.Kind.REPORT.filter())) {
        gateway.start();
        assertThat(cloud.next().as(Messages.REPORT).slots()).hasSize(96);
        assertThat(cloud.next().as(Messages.REPORT).slots()).hasSize(4);
      }
    }
  }

  @Test
  void whatHasNoReceiptIsSentAgainAfterTheBrokerCrashed(@TempDir Path folder) throws Exception {
    try (Mosquitto mosquitto =
            new Mosquitto(
                    folder,
                    "allow_anonymous true",
                    "persistence true",
                    "persistence_location " + folder + "/",
                    "autosave_on_changes true",
                    "autosave_interval 1")
                .start();
        Gateway gateway = start(mosquitto)) {
      BlockingQueue<byte[]> reports = new LinkedBlockingQueue<>();
      try (MqttLink cloud =
          new MqttLink(
              mosquitto.broker(),
              new Session("cloud", true, List.of(Topic.Kind.REPORT.filter()), null),
              (topic, payload) -> reports.add(payload))) {
        cloud.start();
        Peer.awaitConnected(cloud);
        await().until(gateway::flush);
        run(gateway, 7);
        cloud
            .publish(
                "flexpool/v1/p/a/receipt",
                Messages.RECEIPT.encode(Receipt.of(reports.take())),
                false)
            .join();
        byte[] second = reports.take();
        cloud.publish("flexpool/v1/p/a/setpoints", setpoints("a", 1), false).join();
        await().until(() -> gateway.ask(Agent::status).revision() == 1 && gateway.flush());
        Thread.sleep(500);

        mosquitto.kill();
        mosquitto.start();

        assertThat(reports.poll(45, TimeUnit.SECONDS)).isEqualTo(second);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 2, false", "true, 0, false", "false, 8, false", "false, 2, true"})
  void aGatewayThatIsRefusedOrLongOutOfTouchStartsNothing(
      boolean refused, int cyclesBefore, boolean runs, @TempDir Path folder) throws Exception {
    clock.set(DAY.slotStart(-8));
    try (Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        Gateway gateway = start(mosquitto)) {
      try (Peer cloud = new Peer(mosquitto.broker())) {
        Activation activation =
            new Activation(DAY.start(), SlotValues.constant(12, -1), SlotValues.constant(12, 2));
        cloud.retain(
            "flexpool/v1/p/a/setpoints",
            Messages.SETPOINTS.encode(new Setpoints("a", 1, clock.instant(), List.of(activation))));
      }
      await().until(() -> gateway.isConnected() && gateway.status().revision() == 1);
      run(gateway, 25 - cyclesBefore);

      mosquitto.kill();
      await().until(() -> !gateway.isConnected());
      if (refused) {
        Path config = folder.resolve("mosquitto.conf");
        Files.writeString(
            config, Files.readString(config).replace("anonymous true", "anonymous false"));
        mosquitto.start();
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> gateway.linkFailure().contains("login was refused"));
      }
      run(gateway, cyclesBefore + 12);

      assertThat(heatPump.applied.get() instanceof Command.Track).isEqualTo(runs);
      assertThat(gateway.ask(Agent::state).run().end())
          .isEqualTo(runs ? null : StopReason.OUT_OF_TOUCH);
    }
  }

  @Test
  void theLogSaysWhatTheAgentWaitsForAndWhatAnActivationAsks(@TempDir Path folder)
      throws Exception {
    List<String> log = new ArrayList<>();
    Memory memory =
        new Memory() {
          @Override
          public void keepEvents(List<Diagnosis.Event> recent) {
            log.clear();
            recent.forEach(event -> log.add(event.text()));
          }
        };
    try (Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        Gateway gateway = start(mosquitto, memory)) {
      gateway.cycle();
      gateway.tell(agent -> agent.onForecast(StoreBuilding.forecast(DAY)));
      Activation activation =
          new Activation(
              DAY.start(),
              SlotValues.of(-1, 0.5),
              SlotValues.constant(2, 2),
              SlotValues.of(-Activation.FULLY, 0));
      gateway.tell(
          agent -> agent.onSetpoints(new Setpoints("a", 1, DAY.start(), List.of(activation))));
      run(gateway, 7);
    }

    String subject = "the activation from " + DAY.start();
    assertThat(log.get(1)).startsWith("observing, waiting for its first forecast");
    assertThat(log).noneMatch(line -> line.contains("out of touch"));
    assertThat(log)
        .filteredOn(line -> line.startsWith(subject))
        .containsExactly(
            subject + " runs",
            subject + " now asks for less power",
            subject + " now leaves the heat pump to its own controller",
            subject + " ended: expired");
  }

  @Test
  void aCheckFailsForAForecastThatHasRunOutButNotBeforeTheFirst(@TempDir Path folder)
      throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        Peer cloud = new Peer(mosquitto.broker(), "flexpool/v1/p/a/diagnosis");
        Gateway gateway = start(mosquitto)) {
      assertThat(health(gateway, cloud, 1))
          .isEqualTo(new Diagnosis.Finding("health", true, "waiting for its first forecast"));

      gateway.tell(agent -> agent.onForecast(StoreBuilding.forecast(DAY)));
      clock.set(DAY.end().plus(Duration.ofDays(1)));
      assertThat(health(gateway, cloud, 2))
          .isEqualTo(new Diagnosis.Finding("health", false, "no current forecast"));
    }
  }

  private static Diagnosis.Finding health(Gateway gateway, Peer cloud, long check) {
    cloud.retain(
        "flexpool/v1/p/a/management",
        Messages.MANAGEMENT.encode(new Management("a", check, null, check, 0)));
    List<Peer.Heard> answers =
        await()
            .until(
                () -> {
                  gateway.cycle();
                  return cloud.drain();
                },
                heard -> !heard.isEmpty());
    return answers.get(0).as(Messages.DIAGNOSIS).findings().get(0);
  }

  private Gateway start(Mosquitto mosquitto) {
    return start(mosquitto, Memory.NONE);
  }

  private Gateway start(Mosquitto mosquitto, Memory memory) {
    Gateway gateway =
        new Gateway(StoreBuilding.agent(DAY, clock), heatPump, memory, mosquitto.broker(), "p");
    gateway.start();
    return gateway;
  }

  private void run(Gateway gateway, int cycles) {
    for (int i = 0; i < cycles; i++) {
      gateway.cycle();
      clock.set(clock.instant().plusSeconds(300));
    }
  }

  private static byte[] setpoints(String asset, long revision) {
    Activation activation =
        new Activation(DAY.start(), SlotValues.constant(12, -1), SlotValues.constant(12, 2));
    return Messages.SETPOINTS.encode(
        new Setpoints(asset, revision, DAY.start(), List.of(activation)));
  }
}
