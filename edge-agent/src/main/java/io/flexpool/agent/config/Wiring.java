package io.flexpool.agent.config;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.DriveSettings;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.json.JsonBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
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
  private static final double ANY = 1e9;
  private static final String NONE = "none";
  private static final List<String> OUTPUT_KEYS =
      List.of(
          "role",
          "memory",
          "normal",
          "active",
          "block",
          "boost",
          "span",
          "step",
          "min",
          "max",
          "refresh_seconds");

  /** A value that must hold while a role is in use, and what to do if it does not. */
  public record Requirement(Role role, Signal signal, double value, String fix) {}

  static Wiring read(
      Section config, Section profile, Devices devices, Building.Kind kind, double maxPowerKw) {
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
    List<Output> outputs = new ArrayList<>();
    merged(config, profile, "outputs")
        .forEach((name, point) -> outputs.add(output(name, point, devices)));
    Role down = role("down", control, profile, outputs);
    Role up = role("up", control, profile, outputs);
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
        merged(config, profile, "requires").values().stream()
            .map(
                point ->
                    new Requirement(
                        point.choice("role", Role.values()),
                        devices.signal(point, 0, List.of("role", "value", "fix")),
                        point.number("value", -ANY, ANY),
                        point.text("fix")))
            .filter(requirement -> requirement.role == down || requirement.role == up)
            .toList();
    return new Wiring(
        signals(config, profile, devices),
        outputs,
        requirements,
        drive,
        control.whole("daily_write_budget", 2, 1000, DriveSettings.DEFAULT_WRITE_BUDGET),
        advice(profile));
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

  private static Map<String, Section> merged(Section config, Section profile, String group) {
    Map<String, Section> points = new LinkedHashMap<>();
    for (Section file : List.of(profile, config)) {
      file.section(group)
          .keys()
          .forEach(name -> points.put(name, file.section(group).section(name)));
    }
    points.values().removeIf(point -> NONE.equals(point.textOrNull("source")));
    return points;
  }

  private static Map<Sensor, Signal> signals(Section config, Section profile, Devices devices) {
    List<String> names = Arrays.stream(Sensor.values()).map(JsonBuilder::label).toList();
    profile.section("signals").allowing(names);
    config.section("signals").allowing(names);
    Map<String, Section> points = merged(config, profile, "signals");
    Map<Sensor, Signal> signals = new EnumMap<>(Sensor.class);
    for (Sensor sensor : Sensor.values()) {
      Section point = points.get(JsonBuilder.label(sensor));
      if (point != null) {
        signals.put(
            sensor,
            sensor.isSwitch()
                ? asSwitch(point, devices)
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

  private static Signal asSwitch(Section point, Devices devices) {
    Signal raw = devices.signal(point, 0, List.of("on_values", "bit"));
    List<Double> onValues = point.numbers("on_values");
    long mask = point.has("bit") ? 1L << point.whole("bit", 0, 31) : -1;
    return () -> {
      double value = raw.read();
      return (onValues.isEmpty() ? (Math.round(value) & mask) != 0 : onValues.contains(value))
          ? 1
          : 0;
    };
  }

  private static Output output(String name, Section point, Devices devices) {
    Channel channel = devices.channel(point, OUTPUT_KEYS);
    Role role = point.choice("role", Role.values());
    // Only a shift on Modbus can start from whatever the owner has set.
    boolean readsNormal =
        !point.has("normal")
            && role == Role.TEMPERATURE_OFFSET
            && !point.has("active")
            && Devices.isModbus(point);
    return new Output(
        name,
        role,
        channel,
        mapping(point, role),
        readsNormal ? OptionalDouble.empty() : OptionalDouble.of(point.number("normal", -ANY, ANY)),
        !point.has("memory")
            || point.oneOf("memory", List.of("volatile", "persistent")).equals("persistent"),
        Duration.ofSeconds(point.whole("refresh_seconds", 0, 3600, 0)));
  }

  private static Output.Mapping mapping(Section point, Role role) {
    if (point.has("active")) {
      return new Output.Enable(point.number("active", -ANY, ANY));
    }
    if (role == Role.SG_READY) {
      return new Output.States(point.number("block", -ANY, ANY), point.number("boost", -ANY, ANY));
    }
    double step = point.number("step", 1e-3, 100, role.isPower() ? 0.1 : 0.5);
    if (role.isPower()) {
      return new Output.Power(
          step, point.number("min", -ANY, ANY, 0), point.number("max", 0, ANY, ANY));
    }
    return new Output.Shift(
        point.number("span", step, 20),
        step,
        point.number("min", -ANY, ANY, -ANY),
        point.number("max", -ANY, ANY, ANY));
  }

  private static @Nullable Role role(
      String direction, Section control, Section profile, List<Output> outputs) {
    Section chooser =
        control.has(direction) ? control : profile.section("control").allowing("down", "up");
    if (!chooser.has(direction) || chooser.text(direction).equals(NONE)) {
      return null;
    }
    Role role = chooser.choice(direction, Role.values());
    if (outputs.stream().noneMatch(output -> output.role() == role)) {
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
