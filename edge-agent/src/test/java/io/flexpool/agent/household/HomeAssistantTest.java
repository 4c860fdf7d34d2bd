package io.flexpool.agent.household;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plays Home Assistant's side of MQTT discovery, on Mosquitto. */
class HomeAssistantTest {
  @Test
  void isDiscoveredWithItsStateAndASwitchThatIgnoresOldCommands(@TempDir Path folder)
      throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
        Home home = new Home();
        Peer configs = new Peer(mosquitto.broker(), "homeassistant/switch/+/+/config")) {
      configs.retain("flexpool/home/p/a/opt-out/set", "ON".getBytes(UTF_8));
      JsonObject config;
      try (HomeAssistant unused =
          new HomeAssistant(mosquitto.broker(), "homeassistant", "p", home.gateway, home.clock)) {
        config = JsonSource.parseOwn(configs.next().payload());
        assertThat(config.text("value_template")).isEqualTo("{{ value_json.opt_out }}");
        try (Peer states = new Peer(mosquitto.broker(), config.text("state_topic"))) {
          assertThat(states.next().payload())
              .contains("\"activity\":\"heating_less\"", "\"opt_out\":\"OFF\"");

          states.send(config.text("command_topic"), "ON".getBytes(UTF_8));
          assertThat(states.next().payload()).contains("\"opt_out\":\"ON\"");
          states.send(config.text("command_topic"), "unavailable".getBytes(UTF_8));
          states.send("homeassistant/status", "online".getBytes(UTF_8));
          assertThat(configs.next().topic()).endsWith("/opt_out/config");
          assertThat(home.gateway.status().optedOut()).isTrue();

          states.send(config.text("command_topic"), "OFF".getBytes(UTF_8));
          await().until(() -> !home.gateway.status().optedOut());
        }
      }

      try (Peer late = new Peer(mosquitto.broker(), config.text("availability_topic"))) {
        assertThat(late.next().payload()).isEqualTo("offline");
      }
    }
  }
}
