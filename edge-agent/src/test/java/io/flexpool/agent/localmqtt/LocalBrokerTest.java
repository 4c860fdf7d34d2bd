package io.flexpool.agent.localmqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.config.Devices;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import io.flexpool.time.SteppedClock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalBrokerTest {
  @Test
  void readsTheUsualHomeAutomationPayloadsUntilTheyExpire(@TempDir Path folder) throws Exception {
    SteppedClock clock = new SteppedClock(Examples.DAY.start());
    try (Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        Peer home = new Peer(mosquitto.broker(), "relay/command")) {
      String sections =
          """
          signals.indoor = { topic = "zigbee2mqtt/Küche", json_path = "temperature" }
          signals.outdoor = { topic = "panasonic_heat_pump/main/Outside_Temp" }
          signals.power = { topic = "shelly/status", json_path = "$.emeters[1].power", scale = 0.001 }
          signals.opt_out = { topic = "homeassistant/opt_out/state" }
          outputs.relay = { topic = "relay/command", role = "sg_ready", block = 1, normal = 0, boost = 0, payload = "on", payload_for_zero = "off" }
          control.down = "sg_ready"
          """;
      Path file = Configs.write(folder, "[local_mqtt]\nurl = '" + mosquitto.broker() + "'");
      AgentConfig config =
          AgentConfig.read(Files.writeString(file, sections + Files.readString(file)), clock);
      Map<Sensor, Signal> signals = config.wiring().signals();
      home.retain("zigbee2mqtt/Küche", bytes("{\"temperature\":15}"));
      home.retain("homeassistant/opt_out/state", bytes("on"));

      try (Devices devices = config.devices()) {
        devices.start();
        await().ignoreExceptions().until(() -> signals.get(Sensor.OPT_OUT).read() == 1);
        devices.localBroker().orElseThrow().connected();
        await()
            .untilAsserted(
                () ->
                    assertThatThrownBy(signals.get(Sensor.INDOOR)::read)
                        .hasMessageContaining("retained value of unknown age"));

        home.send("zigbee2mqtt/Küche", bytes("{\"battery\":90,\"temperature\":21.4}"));
        home.send("zigbee2mqtt/Küche", bytes("{\"battery\":89}"));
        home.send("zigbee2mqtt/Küche", bytes("{"));
        home.send("panasonic_heat_pump/main/Outside_Temp", bytes("unavailable"));
        home.send("shelly/status", bytes("{\"emeters\":[{\"power\":5},{\"power\":1500}]}"));
        await().ignoreExceptions().until(() -> signals.get(Sensor.POWER).read() == 1.5);
        assertThat(signals.get(Sensor.INDOOR).read()).isEqualTo(21.4);
        assertThatThrownBy(signals.get(Sensor.OUTDOOR)::read).hasMessageContaining("'unavailable'");

        clock.set(clock.instant().plus(Duration.ofMinutes(62)));
        assertThat(signals.get(Sensor.INDOOR).read())
            .as("Zigbee sensors report hourly")
            .isEqualTo(21.4);
        clock.set(clock.instant().plus(Duration.ofMinutes(14)));
        assertThatThrownBy(signals.get(Sensor.INDOOR)::read)
            .hasMessageContaining("older than 75 minutes");
        assertThat(signals.get(Sensor.OPT_OUT).read()).isEqualTo(1);

        config.wiring().outputs().get(0).channel().write(1);
        config.wiring().outputs().get(0).channel().write(0);
        assertThat(List.of(home.next().payload(), home.next().payload()))
            .containsExactly("on", "off");
      }
    }
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
