package io.flexpool.agent.config;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.device.DriveSettings;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.internal.config.Connections;
import io.flexpool.agent.internal.config.OutputSections;
import io.flexpool.agent.internal.config.Points;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.agent.internal.config.SignalSections;
import io.flexpool.agent.internal.device.NotAvailableException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The signals and outputs of an installation: the profile's, replaced by name with the config's.
 *
 * @param requirements settings that the installer must have made on the device
 * @param advice what the profile says about setting the device up
 */
public record Wiring(
    Map<Sensor, Signal> signals,
    List<Output> outputs,
    List<Requirement> requirements,
    DriveSettings drive,
    int dailyWriteBudget,
    String advice) {

  /** A value that must hold while a role is in use, and what to do if it does not. */
  public record Requirement(Role role, Signal signal, double value, String fix) {}

  static Wiring read(Section config, Connections devices, Building.Kind kind, double maxPowerKw) {
    List<Section> profiles = devices.profiles();
    Section control =
        config
            .section("control")
            .allowing(
                "down",
                "up",
                "min_power_kw",
                "min_run_minutes",
                "min_pause_minutes",
                "daily_write_budget");
    OutputSections outputs = OutputSections.read(config, devices);
    Role down = outputs.down();
    Role up = outputs.up();
    if (down == null && up == null) {
      throw control.refusal(
          "down", "or control.up must name a way to steer the heat pump, or modbus.profile must");
    }
    // A battery has no compressor, and takes any power in both directions.
    boolean battery = kind == Building.Kind.BATTERY;
    int minutes = battery ? 0 : (int) DriveSettings.DEFAULT_MIN_TIME.toMinutes();
    double minPowerKw =
        battery ? -maxPowerKw : control.number("min_power_kw", 0, maxPowerKw, 0.25 * maxPowerKw);
    Duration minRun = Duration.ofMinutes(control.whole("min_run_minutes", 0, 60, minutes));
    Duration minPause = Duration.ofMinutes(control.whole("min_pause_minutes", 0, 60, minutes));
    DriveSettings drive =
        control.checked(
            down == Role.POWER_SURPLUS ? "down" : "up",
            () -> new DriveSettings(down, up, minPowerKw, minRun, minPause));
    List<Requirement> requirements =
        Points.merged(config, profiles, "requires").values().stream()
            .map(point -> requirement(point, devices, maxPowerKw))
            .filter(requirement -> requirement.role == down || requirement.role == up)
            .toList();
    return new Wiring(
        SignalSections.read(
            config,
            devices,
            maxPowerKw + config.section("building").number("backup_heater_kw", 0, 1000, 0)),
        outputs.outputs(),
        requirements,
        drive,
        control.whole("daily_write_budget", 2, 1000, DriveSettings.DEFAULT_WRITE_BUDGET),
        profiles.stream().map(Wiring::advice).collect(Collectors.joining(" ")).strip());
  }

  /** Those of the two roles that steer. */
  public List<Output> outputsInUse() {
    return new OutputSections(outputs, drive.down(), drive.up()).inUse();
  }

  /** How far the indoor sensor lets the room move before it reports. */
  static double sensorStepK(Section config, List<Section> profiles) {
    return Objects.requireNonNull(Points.merged(config, profiles, "signals").get("indoor"))
        .number("on_change", 0, 5, 0);
  }

  private static Requirement requirement(Section point, Connections devices, double maxPowerKw) {
    Role role = point.choice("role", Role.values());
    List<String> keys = List.of("role", "value", "covers_max_power", "if_present", "fix");
    boolean covers = point.flag("covers_max_power", false);
    boolean listed = point.has("on_values");
    Signal read =
        listed ? SignalSections.asSwitch(point, devices, keys) : devices.signal(point, 0, keys);
    double value = covers || listed ? 1 : point.number("value", -Points.ANY, Points.ANY);
    boolean ifPresent = point.flag("if_present", false);
    return new Requirement(
        role,
        () -> {
          try {
            return !covers ? read.read() : read.read() >= maxPowerKw ? 1 : 0;
          } catch (NotAvailableException e) {
            if (ifPresent) {
              return value;
            }
            throw e;
          }
        },
        value,
        point.text("fix"));
  }

  /** A direction that cannot be steered has no use for the answer. */
  Actuator actuator(int direction) {
    Role role = direction < 0 ? drive.down() : drive.up();
    if (role == Role.SG_READY
        && direction < 0
        && outputs.stream().anyMatch(output -> output.traits().contains(Output.Trait.SETBACK))) {
      return Actuator.SETBACK;
    }
    return role == null
        ? Actuator.POWER
        : role.actuator(
            direction,
            outputs.stream().anyMatch(output -> output.role() == role && output.persistent()));
  }

  private static String advice(Section profile) {
    if (!profile.has("name")) {
      return "";
    }
    String untested =
        profile.flag("tested_on_hardware", false)
            ? ""
            : " This profile has not been tested on hardware.";
    return (profile.text("name")
            + "."
            + untested
            + " "
            + Objects.requireNonNullElse(profile.textOrNull("setup"), ""))
        .strip();
  }
}
