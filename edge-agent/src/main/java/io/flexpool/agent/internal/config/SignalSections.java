package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.json.JsonBuilder;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the {@code [signals.NAME]} sections. */
public final class SignalSections {
  private SignalSections() {}

  /** {@code mostKw} is what the heat pump can draw, with its backup heater. */
  public static Map<Sensor, Signal> read(Section config, Connections devices, double mostKw) {
    List<Section> profiles = devices.profiles();
    List<String> names = Arrays.stream(Sensor.values()).map(JsonBuilder::label).toList();
    profiles.forEach(profile -> profile.section("signals").allowing(names));
    config.section("signals").allowing(names);
    Map<String, Section> points = Points.merged(config, profiles, "signals");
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
  private static Signal gridLimit(Section point, Connections devices, double mostKw) {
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
  public static Signal asSwitch(Section point, Connections devices, List<String> more) {
    Signal raw =
        devices.signal(
            point, 0, Stream.concat(Stream.of("on_values", "bit"), more.stream()).toList());
    if (raw instanceof TopicSignal topic && !point.holdsNumbers("on_values")) {
      List<String> words = point.words("on_values");
      return () -> words.contains(topic.text().toLowerCase(Locale.ROOT)) ? 1 : 0;
    }
    List<Double> onValues = point.numbers("on_values");
    long mask = point.has("bit") ? 1L << point.whole("bit", 0, 31) : -1;
    return () -> {
      double value = raw.read();
      return (onValues.isEmpty() ? (Math.round(value) & mask) != 0 : onValues.contains(value))
          ? 1
          : 0;
    };
  }
}
