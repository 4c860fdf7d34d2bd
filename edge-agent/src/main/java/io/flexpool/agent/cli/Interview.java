package io.flexpool.agent.cli;

import io.flexpool.agent.config.Draft;
import io.flexpool.agent.device.Sensor;
import io.flexpool.input.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.security.SecureRandom;
import java.util.List;
import java.util.stream.Stream;

/** The installer's questions. */
final class Interview {
  private final Questions questions;
  private final PrintWriter out;
  private final Draft draft;

  Interview(Questions questions, PrintWriter out, Draft draft) {
    this.questions = questions;
    this.out = out;
    this.draft = draft;
  }

  void run() throws IOException {
    String profile = heatPump();
    draft.put(
        "building",
        "max_power_kw",
        questions.number(
            "Its highest electrical power in kW, without a backup heater", null, 0.1, 1000));
    draft.put(
        "building",
        "backup_heater_kw",
        questions.number("The backup heater on the same meter, in kW", "0", 0, 1000));
    double minC = questions.number("The coldest that the occupants accept, in °C", "19", 5, 35);
    draft.put("building", "comfort_min_c", minC);
    draft.put(
        "building",
        "comfort_max_c",
        questions.number("The warmest", Text.number(Math.max(24, minC + 1)), minC + 1, 40));

    if (!Draft.provides(profile, Sensor.INDOOR)
        || !questions.yes("Does the heat pump have a sensor in a living room", true)) {
      signal("signals.indoor", "the room sensor", "temperature");
      draft.put(
          "signals.indoor",
          "on_change",
          questions.number(
              "The change in K at which it reports (Zigbee sensors come with 1)", "1", 0, 5));
    }
    if (!Draft.provides(profile, Sensor.POWER)) {
      signal("signals.power", "the heat pump's meter", "total_act_power");
      draft.put(
          "signals.power",
          "scale",
          questions.oneOf("Its unit, W or kW", "W", List.of("w", "kw")).equals("w") ? 0.001 : 1);
    }
    household();
  }

  private String heatPump() throws IOException {
    List<String> all =
        Stream.concat(Draft.modbusProfiles().stream(), Draft.mqttProfiles().stream()).toList();
    out.println("Profiles: " + String.join(", ", all));
    String profile = questions.oneOf("The heat pump's profile", null, all);
    if (Draft.mqttProfiles().contains(profile)) {
      localBroker();
      draft.put("local_mqtt", "profile", profile);
      draft.put("local_mqtt", "device", questions.text("The device's MQTT topic prefix", null));
    } else {
      draft.put("modbus", "profile", profile);
      draft.put("modbus", "host", questions.text("Its address on the network", null));
      draft.put("modbus", "port", questions.number("Its Modbus port", "502", 1, 65_535));
    }
    return profile;
  }

  private void signal(String section, String what, String usualPath) throws IOException {
    localBroker();
    draft.put(section, "topic", questions.text("The MQTT topic of " + what, null));
    String path = questions.text("The field in its JSON, or - for a plain number", usualPath);
    if (!path.equals("-")) {
      draft.put(section, "json_path", path);
    }
  }

  private void localBroker() throws IOException {
    if (!draft.has("local_mqtt")) {
      draft.put(
          "local_mqtt",
          "url",
          questions.text("The building's MQTT broker", "tcp://127.0.0.1:1883"));
      String username = questions.text("Its user name, if it asks for one", "");
      if (!username.isEmpty()) {
        draft.put("local_mqtt", "username", username);
        draft.put("local_mqtt", "password", questions.text("Its password", null));
      }
    }
  }

  private void household() throws IOException {
    if (questions.yes("Serve the household's page on the home network", true)) {
      String code = Integer.toString(new SecureRandom().nextInt(10_000_000, 100_000_000));
      draft.put("household", "code", code);
      out.println(
          "  Give the occupants this gateway's address with port "
              + Draft.HOUSEHOLD_PORT
              + ", and the code "
              + code
              + ".");
    }
    if (questions.yes("Show the gateway in Home Assistant", false)) {
      localBroker();
      draft.add("home_assistant");
    }
  }
}
