package io.flexpool.agent.config;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.device.DriveSettings;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.json.JsonBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
  static final double ANY = 1e9;
  private static final String NONE = "none";

  /** A value that must hold while a role is in use, and what to do if it does not. */
  public record Requirement(Role role, Signal signal, double value, String fix) {}

  /** A later profile replaces what an earlier one has. */
  static Wiring read(
      Section config,
      List<Section> profiles,
      Devices devices,
      Building.Kind kind,
      double maxPowerKw) {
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
    Map<String, Section> points = merged(config, profiles, "outputs");
    Role down = role("down", control, profiles, points.values());
    Role up = role("up", control, profiles, points.values());
    List<Output> outputs = new ArrayList<>();
    points.forEach(
        (name, point) -> {
          Role role = point.choice("role", Role.values());
          outputs.add(OutputSection.read(name, point, devices, role == down || role == up));
        });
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
        merged(config, profiles, "requires").values().stream()
            .map(point -> requirement(point, devices, maxPowerKw))
            .filter(requirement -> requirement.role == down || requirement.role == up)
            .toList();
    return new Wiring(
        signals(
            config,
            profiles,
            devices,
            maxPowerKw + config.section("building").number("backup_heater_kw", 0, 1000, 0)),
        outputs,
        requirements,
        drive,
        control.whole("daily_write_budget", 2, 1000, DriveSettings.DEFAULT_WRITE_BUDGET),
        profiles.stream().map(Wiring::advice).collect(Collectors.joining(" ")).strip());
  }

  /** Those of the two roles that steer. */
  public List<Output> outputsInUse() {
    return outputs.stream()
        .filter(output -> output.role() == drive.down() || output.role() == drive.up())
        .toList();
  }

  /** How far the indoor sensor lets the room move before it reports. */
  static double sensorStepK(Section config, List<Section> profiles) {
    return Objects.requireNonNull(merged(config, profiles, "signals").get("indoor"))
        .number("on_change", 0, 5, 0);
  }

  private static Requirement requirement(Section point, Devices devices, double maxPowerKw) {
    Role role = point.choice("role", Role.values());
    Signal signal = devices.signal(point, 0, List.of("role", "value", "covers_max_power", "fix"));
    return point.flag("covers_max_power", false)
        ? new Requirement(role, () -> signal.read() >= maxPowerKw ? 1 : 0, 1, point.text("fix"))
        : new Requirement(role, signal, point.number("value", -ANY, ANY), point.text("fix"));
  }

  /** A direction that cannot be steered has no use for the answer. */
  Actuator actuator(int direction) {
    Role role = direction < 0 ? drive.down() : drive.up();
    return role == null
        ? Actuator.POWER
        : role.actuator(
            direction,
            outputs.stream().anyMatch(output -> output.role() == role && output.persistent()));
  }

  private static Map<String, Section> merged(Section config, List<Section> profiles, String group) {
    Map<String, Section> points = new LinkedHashMap<>();
    for (Section file : Stream.concat(profiles.stream(), Stream.of(config)).toList()) {
      file.section(group)
          .keys()
          .forEach(name -> points.put(name, file.section(group).section(name)));
    }
    points.values().removeIf(point -> NONE.equals(point.textOrNull("source")));
    return points;
  }

  private static Map<Sensor, Signal> signals(
      Section config, List<Section> profiles, Devices devices, double mostKw) {
    List<String> names = Arrays.stream(Sensor.values()).map(JsonBuilder::label).toList();
    profiles.forEach(profile -> profile.section("signals").allowing(names));
    config.section("signals").allowing(names);
    Map<String, Section> points = merged(config, profiles, "signals");
    Map<Sensor, Signal> signals = new EnumMap<>(Sensor.class);
    for (Sensor sensor : Sensor.values()) {
      Section point = points.get(JsonBuilder.label(sensor));
      if (point != null) {
        signals.put(
            sensor,
            sensor == Sensor.GRID_LIMIT
                ? gridLimit(point, devices, mostKw)
                : sensor.isSwitch()
                    ? asSwitch(point, devices, List.of())
                    : devices.signal(point, sensor.maxAgeMinutes(), List.of()));
      } else if (sensor == Sensor.INDOOR || sensor == Sensor.POWER) {
        throw config
            .section("signals")
            .refusal(
                JsonBuilder.label(sensor),
                "is missing; add a [signals." + JsonBuilder.label(sensor) + "] section");
      }
    }
    return signals;
  }

  /**
   * With {@code limit_kw} it is a switch. Otherwise it gives kW, and as much as the heat pump can
   * draw is no limit.
   */
  private static Signal gridLimit(Section point, Devices devices, double mostKw) {
    if (point.has("limit_kw")) {
      double limitKw = point.number("limit_kw", 0, 1000);
      Signal on = asSwitch(point, devices, List.of("limit_kw"));
      return () -> on.read() > 0 ? limitKw : Double.POSITIVE_INFINITY;
    }
    if (point.has("on_values") || point.has("bit")) {
      throw point.refusal(
          "limit_kw",
          "is missing; a switch needs the limit that it stands for: 0 for a block, 4.2 for section"
              + " 14a");
    }
    Signal kw = devices.signal(point, 0, List.of("limit_kw", "no_limit_values"));
    List<Double> none = point.numbers("no_limit_values");
    return () -> {
      double value = kw.read();
      return value < 0 || value >= mostKw || none.contains(value)
          ? Double.POSITIVE_INFINITY
          : value;
    };
  }

  /** {@code more} are the keys that the caller reads itself. */
  static Signal asSwitch(Section point, Devices devices, List<String> more) {
    Signal raw =
        devices.signal(
            point, 0, Stream.concat(Stream.of("on_values", "bit"), more.stream()).toList());
    List<Double> onValues = point.numbers("on_values");
    long mask = point.has("bit") ? 1L << point.whole("bit", 0, 31) : -1;
    return () -> {
      double value = raw.read();
      return (onValues.isEmpty() ? (Math.round(value) & mask) != 0 : onValues.contains(value))
          ? 1
          : 0;
    };
  }

  private static @Nullable Role role(
      String direction, Section control, List<Section> profiles, Collection<Section> outputs) {
    Section chooser =
        Stream.concat(
                profiles.stream().map(profile -> profile.section("control").allowing("down", "up")),
                Stream.of(control))
            .filter(section -> section.has(direction))
            .reduce((earlier, later) -> later)
            .orElse(control);
    if (!chooser.has(direction) || chooser.text(direction).equals(NONE)) {
      return null;
    }
    Role role = chooser.choice(direction, Role.values());
    if (outputs.stream().noneMatch(output -> output.choice("role", Role.values()) == role)) {
      throw chooser.refusal(
          direction,
          "needs an [outputs.NAME] section with role = \"" + JsonBuilder.label(role) + "\"");
    }
    return role;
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
