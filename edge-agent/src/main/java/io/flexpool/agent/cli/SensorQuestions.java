package io.flexpool.agent.cli;

import io.flexpool.agent.config.Draft;
import io.flexpool.agent.internal.config.Points;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.agent.modbus.Register;
import io.flexpool.json.JsonBuilder;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Asks for the sensors that a profile does not have: on the building's broker, or in a Modbus
 * register.
 */
final class SensorQuestions {
  private static final String MODBUS = "modbus";

  private final Questions questions;
  private final Draft draft;
  private final InstalledConfig installed;

  SensorQuestions(Questions questions, Draft draft, InstalledConfig installed) {
    this.questions = questions;
    this.draft = draft;
    this.installed = installed;
  }

  void room() throws IOException {
    Section before = installed.keys.section("signals").section("indoor");
    if (topic("indoor", "the room sensor", "temperature", 0.1)) {
      double usualK = before.has("topic") ? before.number("on_change", 0, 5, Double.NaN) : 1;
      if (!Double.isNaN(usualK)) {
        draft.put(
            "signals.indoor",
            "on_change",
            questions.number(
                "The change in K at which it reports (Zigbee sensors come with 1)", usualK, 0, 5));
      }
    }
  }

  void meter() throws IOException {
    Section before = installed.keys.section("signals").section("power");
    double scale = before.has("topic") ? before.number("scale", -Points.ANY, Points.ANY, 1) : 0.001;
    if (topic("power", "the heat pump's meter", "total_act_power", 0.001)
        && (scale == 1 || scale == 0.001)) {
      draft.put(
          "signals.power",
          "scale",
          questions
                  .oneOf("Its unit, W or kW", scale == 1 ? "kW" : "W", List.of("w", "kw"))
                  .equals("w")
              ? 0.001
              : 1);
    }
  }

  void localBroker() throws IOException {
    if (!draft.has("local_mqtt")) {
      logIn(questions.text("The building's MQTT broker", usualBroker()));
    }
  }

  /**
   * Returns whether the sensor is on MQTT. One that the config has on another protocol stays as it
   * is.
   */
  private boolean topic(String name, String what, String usualPath, double usualScale)
      throws IOException {
    String section = "signals." + name;
    Section before = installed.keys.section("signals").section(name);
    if (installed.keys.section("signals").has(name) && !before.has("topic")) {
      return false;
    }
    String orModbus = before.has("topic") ? "" : ", or modbus if " + what + " has a register";
    if (!draft.has("local_mqtt")) {
      String url = questions.text("The building's MQTT broker" + orModbus, usualBroker());
      if (!orModbus.isEmpty() && url.equalsIgnoreCase(MODBUS)) {
        register(section, usualScale);
        return false;
      }
      logIn(url);
    }
    String topic =
        questions.text(
            "The MQTT topic of " + what + (orModbus.isEmpty() ? "" : ", or modbus"),
            before.textOrNull("topic"));
    if (!orModbus.isEmpty() && topic.equalsIgnoreCase(MODBUS)) {
      register(section, usualScale);
      return false;
    }
    draft.put(section, "topic", topic);
    String path =
        questions.text(
            "The field in its JSON, or - for a plain number",
            before.has("topic")
                ? Objects.requireNonNullElse(before.textOrNull("json_path"), "-")
                : usualPath);
    if (path.equals("-")) {
      installed.remove(section, "json_path");
    } else {
      draft.put(section, "json_path", path);
    }
    return true;
  }

  private void register(String section, double usualScale) throws IOException {
    String host =
        questions.text(
            draft.has(MODBUS)
                ? "Its address on the network, if not the heat pump's"
                : "Its address on the network",
            draft.has(MODBUS) ? "" : null);
    if (!host.isEmpty()) {
      draft.put(section, "host", host);
      draft.put(section, "port", questions.number("Its Modbus port", 502, 1, 65_535));
      draft.put(section, "unit", questions.number("Its unit id", 1, 0, 255));
    }
    draft.put(
        section,
        "address",
        questions.number("Its register, counted from 0", Double.NaN, 0, 65_535));
    draft.put(section, "table", questions.oneOf("Its table", "input", List.of("input", "holding")));
    String type =
        questions.oneOf(
            "Its type",
            "int16",
            Arrays.stream(Register.Type.values()).map(JsonBuilder::label).toList());
    draft.put(section, "type", type);
    if (type.endsWith("32")) {
      draft.put(
          section,
          "word_order",
          questions.oneOf("Its word order", "high_first", List.of("high_first", "low_first")));
    }
    draft.put(
        section,
        "scale",
        questions.number("What one count is worth, in °C or kW", usualScale, 0.0001, 1000));
  }

  private String usualBroker() {
    return Objects.requireNonNullElse(
        installed.keys.section("local_mqtt").textOrNull("url"), "tcp://127.0.0.1:1883");
  }

  private void logIn(String url) throws IOException {
    Section before = installed.keys.section("local_mqtt");
    draft.put("local_mqtt", "url", url);
    String username =
        questions.text(
            "Its user name, if it asks for one",
            Objects.requireNonNullElse(before.textOrNull("username"), ""));
    if (!username.isEmpty()) {
      draft.put("local_mqtt", "username", username);
      String password =
          before.has("password")
              ? questions.text("Its password, if that has changed", "")
              : questions.text("Its password", null);
      if (!password.isEmpty()) {
        draft.put("local_mqtt", "password", password);
      }
    }
  }
}
