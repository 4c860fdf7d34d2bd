package io.flexpool.agent.cli;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.config.Draft;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.internal.config.ComfortSection;
import io.flexpool.agent.internal.config.Profiles;
import io.flexpool.agent.internal.config.Section;
import java.io.IOException;
import java.io.PrintWriter;
import java.security.SecureRandom;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The installer's questions. What an installed config says is the usual answer. */
final class Interview {
  private static final int MODBUS_PORT = 502;

  private final Questions questions;
  private final PrintWriter out;
  private final Draft draft;
  private final InstalledConfig installed;
  private final SensorQuestions sensors;

  Interview(Questions questions, PrintWriter out, Draft draft, InstalledConfig installed) {
    this.questions = questions;
    this.out = out;
    this.draft = draft;
    this.installed = installed;
    this.sensors = new SensorQuestions(questions, draft, installed);
  }

  void run() throws IOException {
    String profile = heatPump();
    building();
    // A profile of the installer's own comes with its signals.
    if (isBuiltIn(profile)) {
      sensors(profile);
    }
    household();
  }

  private String heatPump() throws IOException {
    Section mqtt = installed.keys.section("local_mqtt");
    Section modbus = installed.keys.section("modbus");
    String before = (mqtt.has("profile") ? mqtt : modbus).textOrNull("profile");
    if (installed.exists() && (before == null || !isBuiltIn(before))) {
      out.println("The heat pump stays as it is set in the config.");
      return "";
    }
    List<String> all =
        Stream.concat(Draft.modbusProfiles().stream(), Draft.mqttProfiles().stream()).toList();
    out.println("Profiles: " + String.join(", ", all));
    String profile = questions.oneOf("The heat pump's profile", before, all);
    if (Draft.mqttProfiles().contains(profile)) {
      sensors.localBroker();
      draft.put("local_mqtt", "profile", profile);
      draft.put(
          "local_mqtt",
          "device",
          questions.text("The device's MQTT topic prefix", mqtt.textOrNull("device")));
      Section own = Profiles.builtIn(profile + ".toml");
      if (own.has("circuit")) {
        draft.put(
            "local_mqtt",
            "circuit",
            questions.text(
                "The controller's circuit", (mqtt.has("circuit") ? mqtt : own).text("circuit")));
      }
    } else {
      installed.remove("local_mqtt", "profile");
      draft.put("modbus", "profile", profile);
      draft.put(
          "modbus",
          "host",
          questions.text("Its address on the network", modbus.textOrNull("host")));
      draft.put(
          "modbus",
          "port",
          questions.number(
              "Its Modbus port", modbus.whole("port", 1, 65_535, MODBUS_PORT), 1, 65_535));
    }
    return profile;
  }

  private void building() throws IOException {
    Section building = installed.keys.section("building");
    draft.put(
        "building",
        "max_power_kw",
        questions.number(
            "Its highest electrical power in kW, without a backup heater",
            building.number("max_power_kw", 0.1, 1000, Double.NaN),
            0.1,
            1000));
    draft.put(
        "building",
        "backup_heater_kw",
        questions.number(
            "The backup heater on the same meter, in kW",
            building.number("backup_heater_kw", 0, 1000, 0),
            0,
            1000));
    if (building.has("kind") && !building.text("kind").equals("house")) {
      return;
    }
    ComfortBand band = ComfortSection.band(building, Building.Kind.HOUSE);
    double minC =
        questions.number("The coldest that the occupants accept, in °C", band.minC(), 5, 35);
    draft.put("building", "comfort_min_c", minC);
    draft.put(
        "building",
        "comfort_max_c",
        questions.number("The warmest", Math.max(band.maxC(), minC + 1), minC + 1, 40));
  }

  private void sensors(String profile) throws IOException {
    Section signals = installed.keys.section("signals");
    // Beside a Shelly, a Modbus profile may give the signals.
    String beside =
        Draft.mqttProfiles().contains(profile)
            ? installed.keys.section("modbus").textOrNull("profile")
            : null;
    Predicate<Sensor> provided =
        sensor ->
            Draft.provides(profile, sensor)
                || (beside != null && (!isBuiltIn(beside) || Draft.provides(beside, sensor)));
    if (provided.test(Sensor.INDOOR)
        && questions.yes(
            "Does the heat pump have a sensor in a living room", !signals.has("indoor"))) {
      installed.remove("signals.indoor");
    } else {
      sensors.room();
    }
    if (!provided.test(Sensor.POWER)) {
      sensors.meter();
    }
  }

  private void household() throws IOException {
    Section keys = installed.keys;
    if (!questions.yes(
        "Serve the household's page on the home network",
        !installed.exists() || keys.has("household"))) {
      installed.remove("household");
    } else if (keys.section("household").has("code")) {
      out.println("  The occupants' code stays as it is.");
    } else {
      String code = Integer.toString(new SecureRandom().nextInt(10_000_000, 100_000_000));
      draft.put("household", "code", code);
      out.println(
          "  Give the occupants this gateway's address with port "
              + Draft.HOUSEHOLD_PORT
              + ", and the code "
              + code
              + ".");
    }
    if (questions.yes("Show the gateway in Home Assistant", keys.has("home_assistant"))) {
      sensors.localBroker();
      draft.add("home_assistant");
    } else {
      installed.remove("home_assistant");
    }
  }

  private static boolean isBuiltIn(String profile) {
    return Draft.modbusProfiles().contains(profile) || Draft.mqttProfiles().contains(profile);
  }
}
