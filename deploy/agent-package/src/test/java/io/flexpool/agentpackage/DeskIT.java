package io.flexpool.agentpackage;

import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Topic;
import io.flexpool.reading.DataFile;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The walk-through of docs/gateway.md: the packaged agent against the simulated heat pump. */
@Tag("slow")
class DeskIT {
  private static final int SPEED = 60;

  @Test
  void fromSetupThroughAnActivationToARestoredRegister(@TempDir Path folder) throws Exception {
    int port = Mosquitto.freePort();
    try (Unpacked agent = new Unpacked(folder);
        Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        Peer cloud =
            new Peer(mosquitto.broker(), Topic.Kind.OFFER.filter(), Topic.Kind.REPORT.filter())) {
      Process pump =
          agent.start(
              "heat-pump",
              "--profile",
              "idm",
              "--port",
              port,
              "--out",
              "desk",
              "--simulated-clock",
              DAY.start(),
              "--simulated-speed",
              SPEED);
      agent.awaitOutput(pump, "answers on 127.0.0.1");
      Files.writeString(
          folder.resolve("enrolment.toml"),
          "pool = 'p'\nasset = 'a'\n[broker]\nurl = '" + mosquitto.broker() + "'\n");
      Weather weather =
          DataFile.read(List.of(folder.resolve("desk/weather.csv")), ReadOptions.NONE).weather();
      cloud.retain(
          Topic.forecast("p"),
          Messages.FORECAST.encode(
              new Forecast(DAY, DAY.slotStart(-48), DAY.start(), Forecast.around(DAY, weather))));

      Process setup =
          agent.start(
              "setup",
              "--enrolment",
              "enrolment.toml",
              "--config",
              "agent.toml",
              "--state-dir",
              "state",
              "--history",
              "desk/history.csv",
              "--simulated-clock",
              DAY.start(),
              "--simulated-speed",
              SPEED);
      try (Writer keyboard = setup.outputWriter(UTF_8)) {
        keyboard.write("idm\n127.0.0.1\n" + port + "\n3\n\n\n\n\nno\nno\nyes\n");
      }
      assertThat(setup.waitFor()).as(agent.output(setup)).isZero();
      agent.awaitOutput(setup, "2016 slots", "Ready.", "The power followed.");
      agent.awaitOutput(pump, "is set to 18", "is set to 21, its normal value");
      Files.writeString(
          folder.resolve("agent.toml"), "[metrics]\nport = 0\n", StandardOpenOption.APPEND);

      Process run =
          agent.start(
              "run",
              "--config",
              "agent.toml",
              "--simulated-clock",
              DAY.start(),
              "--simulated-speed",
              SPEED);
      Flexibility offered = cloud.next().as(Messages.OFFER).flexibility();
      assertThat(offered.envelopes().get(0).downKw().get(1)).isLessThan(-0.5);
      SlotValues baselineKw = offered.baselineKw().window(1, 1);
      int before = agent.output(pump).length();
      cloud.retain(
          "flexpool/v1/p/a/setpoints",
          Messages.SETPOINTS.encode(
              new Setpoints(
                  "a",
                  1,
                  DAY.start(),
                  List.of(
                      new Activation(
                          DAY.slotStart(1),
                          baselineKw.map(kw -> -kw),
                          baselineKw,
                          SlotValues.of(-Activation.FULLY))))));

      SlotReport report =
          Stream.generate(() -> next(cloud))
              .filter(heard -> heard.topic().endsWith("report"))
              .flatMap(heard -> heard.as(Messages.REPORT).slots().stream())
              .filter(slot -> slot.start().equals(DAY.slotStart(1)))
              .findFirst()
              .orElseThrow();
      assertThat(report.stopReason()).isNull();
      assertThat(report.powerKw()).isLessThan(0.3 * baselineKw.get(0));
      agent.awaitOutput(run, "ended: expired");
      await()
          .untilAsserted(
              () ->
                  assertThat(agent.output(pump).substring(before))
                      .containsPattern("(?s)is set to 18.*is set to 21, its normal value"));
    }
  }

  private static Peer.Heard next(Peer cloud) {
    try {
      return cloud.next();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
