package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Signal;
import io.flexpool.json.JsonBuilder;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads an {@code [outputs.NAME]} section. */
final class OutputSection {
  private static final List<String> KEYS =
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
          "refresh_seconds",
          "keep_alive",
          "read_back",
          "state",
          "ordered",
          "setback");

  private OutputSection() {}

  /** {@code inUse} is whether its role steers. */
  static Output read(String name, Section point, Connections devices, boolean inUse) {
    Channel channel = watched(devices.channel(point, KEYS), point, devices);
    Role role = point.choice("role", Role.values());
    // Only a shift that can be read can start from whatever the owner has set.
    boolean readsNormal =
        !point.has("normal")
            && role == Role.TEMPERATURE_OFFSET
            && !point.has("active")
            && (Connections.isModbus(point) || point.has("state"));
    boolean persistent =
        !point.has("memory")
            || point.oneOf("memory", List.of("volatile", "persistent")).equals("persistent");
    Duration refresh = Duration.ofSeconds(point.whole("refresh_seconds", 0, 3600, 0));
    boolean keepAlive = point.flag("keep_alive", false);
    if (keepAlive && (persistent || refresh.isZero())) {
      throw point.refusal("keep_alive", "needs memory = \"volatile\" and refresh_seconds");
    }
    return new Output(
        name,
        role,
        channel,
        mapping(point, role),
        readsNormal
            ? OptionalDouble.empty()
            : OptionalDouble.of(point.number("normal", -Points.ANY, Points.ANY)),
        persistent,
        refresh,
        keepAlive && inUse,
        Stream.of(Output.Trait.values())
            .filter(trait -> point.flag(JsonBuilder.label(trait), false))
            .collect(Collectors.toSet()));
  }

  private static Channel watched(Channel channel, Section point, Connections devices) {
    if (!point.flag("read_back", true)) {
      // Only the writing is passed on.
      return value -> channel.write(value);
    }
    if (!point.has("state")) {
      return channel;
    }

    Section state = point.section("state");
    Signal shown =
        state.has("on_values") || state.has("bit")
            ? SignalSections.asSwitch(state, devices, List.of())
            : devices.signal(state, 0, List.of());
    boolean readable = Connections.isModbus(point);
    return new Channel() {
      @Override
      public void write(double value) throws IOException {
        channel.write(value);
      }

      @Override
      public OptionalDouble readBack() throws IOException {
        try {
          return readable ? channel.readBack() : OptionalDouble.of(shown.read());
        } catch (PushedSignal.NothingYet unsaid) {
          return OptionalDouble.empty();
        }
      }

      @Override
      public Optional<Signal> state() {
        return Optional.of(shown);
      }
    };
  }

  private static Output.Mapping mapping(Section point, Role role) {
    if (point.has("active")) {
      return new Output.Enable(point.number("active", -Points.ANY, Points.ANY));
    }
    if (role == Role.SG_READY) {
      return new Output.States(
          point.number("block", -Points.ANY, Points.ANY),
          point.number("boost", -Points.ANY, Points.ANY));
    }
    double step = point.number("step", 1e-3, 100, role.isPower() ? 0.1 : 0.5);
    if (role.isPower()) {
      return new Output.Power(
          step,
          point.number("min", -Points.ANY, Points.ANY, 0),
          point.number("max", 0, Points.ANY, Points.ANY));
    }
    return new Output.Shift(
        point.number("span", step, 20),
        step,
        point.number("min", -Points.ANY, Points.ANY, -Points.ANY),
        point.number("max", -Points.ANY, Points.ANY, Points.ANY));
  }
}
