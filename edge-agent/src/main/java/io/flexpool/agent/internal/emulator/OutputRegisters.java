package io.flexpool.agent.internal.emulator;

import io.flexpool.agent.device.Role;
import io.flexpool.agent.internal.config.Points;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.agent.modbus.Register;
import io.flexpool.input.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The registers of a profile's outputs, and what their values ask of the heat pump. */
final class OutputRegisters {
  /** The whole span of a temperature offset moves the room's setpoint by this much. */
  private static final double FULL_SHIFT_K = 3;

  /** The owner's room setpoint. Of ordered ones, each further one is a kelvin lower. */
  private static final double OWNERS_C = 21;

  /** A range that begins here or above is a setpoint's, and not an offset's. */
  private static final double LEAST_SETPOINT_C = 5;

  private record Point(String name, Section section, Role role, Register register, double normal) {}

  private final List<Point> points = new ArrayList<>();
  private final Map<String, Double> held = new LinkedHashMap<>();

  OutputRegisters(Section profile, RegisterServer server) throws IOException {
    Section outputs = profile.section("outputs");
    for (String name : outputs.keys()) {
      Section section = outputs.section(name);
      if (SignalRegisters.isOnTheDevice(section)) {
        Point point =
            new Point(
                name,
                section,
                section.choice("role", Role.values()),
                Points.register(section, Register.Table.HOLDING, "address"),
                normal(section));
        points.add(point);
        held.put(name, point.normal);
        server.set(point.register, point.normal);
      }
    }
  }

  /** Reads the registers, and tells of each that a client has changed. */
  Inputs read(RegisterServer server, Consumer<String> changes) {
    for (Point point : points) {
      try {
        double value = server.get(point.register);
        if (!same(value, held(point))) {
          changes.accept(
              "%s (%s) is set to %s%s"
                  .formatted(
                      point.name,
                      point.register,
                      Text.number(value),
                      same(value, point.normal) ? ", its normal value" : ""));
          held.put(point.name, value);
        }
      } catch (IOException notANumber) {
        // A device passes over such a value too.
      }
    }
    OptionalDouble setpointKw = asked(Role.POWER_SETPOINT).mapToDouble(this::held).findFirst();
    return new Inputs(
        asked(Role.TEMPERATURE_OFFSET)
            .mapToDouble(
                point ->
                    FULL_SHIFT_K
                        * (held(point) - point.normal)
                        / point.section.number("span", 0, Points.ANY))
            .average()
            .orElse(0),
        isInState("block") ? -1 : isInState("boost") ? 1 : 0,
        setpointKw.orElse(asked(Role.POWER_SURPLUS).mapToDouble(this::held).max().orElse(0)),
        setpointKw.orElse(
            asked(Role.POWER_LIMIT)
                .mapToDouble(this::held)
                .min()
                .orElse(Double.POSITIVE_INFINITY)));
  }

  /** Fills the registers in which the device confirms a value. */
  void confirm(RegisterServer server, StatusWords status) throws IOException {
    for (Point point : points) {
      Section state = point.section.section("state");
      if (state.has("on_values") || state.has("bit")) {
        status.add(state, !same(held(point), point.normal));
      } else if (SignalRegisters.isOnTheDevice(state)) {
        server.set(SignalRegisters.of(state), held(point));
      }
    }
  }

  /** The changed values of a role, if its mode registers are on. */
  private Stream<Point> asked(Role role) {
    List<Point> own = points.stream().filter(point -> point.role == role).toList();
    boolean enabled =
        own.stream()
            .filter(point -> point.section.has("active"))
            .allMatch(point -> holds(point, "active"));
    return own.stream()
        .filter(
            point -> enabled && !point.section.has("active") && !same(held(point), point.normal));
  }

  private boolean isInState(String state) {
    return asked(Role.SG_READY).findAny().isPresent()
        && points.stream()
            .filter(point -> point.section.has(state))
            .allMatch(point -> holds(point, state));
  }

  private boolean holds(Point point, String key) {
    return same(held(point), point.section.number(key, -Points.ANY, Points.ANY));
  }

  private double held(Point point) {
    return held.getOrDefault(point.name, point.normal);
  }

  private double normal(Section section) {
    double min = section.number("min", -Points.ANY, Points.ANY, 0);
    double max = section.number("max", -Points.ANY, Points.ANY, -min);
    long above = points.stream().filter(point -> point.section.flag("ordered", false)).count();
    return section.number(
        "normal",
        -Points.ANY,
        Points.ANY,
        min >= LEAST_SETPOINT_C
            ? OWNERS_C - (section.flag("ordered", false) ? above : 0)
            : Math.rint((min + max) / 2));
  }

  private static boolean same(double one, double other) {
    return Math.abs(one - other) < 1e-4;
  }
}
