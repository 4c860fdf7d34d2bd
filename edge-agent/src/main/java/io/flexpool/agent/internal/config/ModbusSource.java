package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.modbus.ModbusDevice;
import io.flexpool.agent.modbus.Register;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Registers on Modbus TCP, with one connection for each device. */
final class ModbusSource implements Source {
  private final Section config;
  private final Section profile;
  private final Map<ModbusDevice.Settings, ModbusDevice> modbus = new HashMap<>();

  ModbusSource(Section config, Section profile) {
    this.config = config;
    this.profile = profile;
  }

  @Override
  public List<String> keys() {
    return List.of(
        "table",
        "address",
        "type",
        "word_order",
        "sentinels",
        "host",
        "port",
        "unit",
        "fallback_address");
  }

  @Override
  public List<String> signalKeys() {
    return List.of();
  }

  @Override
  public List<String> outputKeys() {
    return List.of();
  }

  @Override
  public Signal signal(Section point, int maxAgeMinutes) {
    ModbusDevice device = modbus(point);
    Register.Table table = point.choice("table", Register.Table.values());
    Signal first = device.signal(Points.register(point, table, "address"));
    if (!point.has("fallback_address")) {
      return first;
    }
    Signal second = device.signal(Points.register(point, table, "fallback_address"));
    return () -> {
      try {
        return first.read();
      } catch (IOException absent) {
        return second.read();
      }
    };
  }

  @Override
  public Channel channel(Section point) {
    if (point.has("table")) {
      point.oneOf("table", List.of("holding"));
    }
    return modbus(point).channel(Points.register(point, Register.Table.HOLDING, "address"));
  }

  Set<String> open() {
    return modbus.values().stream()
        .flatMap(device -> device.connectedTo().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Override
  public void close() {
    modbus.values().forEach(ModbusDevice::close);
  }

  /** A point with a host of its own is another device, such as a meter. */
  private ModbusDevice modbus(Section point) {
    boolean own = point.has("host");
    Section place = own ? point : config.section("modbus");
    ModbusDevice.Settings settings =
        new ModbusDevice.Settings(
            place.text("host"),
            place.whole("port", 1, 65_535, 502),
            point.whole(
                "unit",
                0,
                255,
                place.whole("unit", 0, 255, own ? 1 : profile.whole("unit", 0, 255, 1))),
            !own && profile.flag("always_function_16", false),
            Duration.ofMillis(
                own ? 0 : Math.round(1000 * profile.number("pause_after_write_seconds", 0, 10, 0))),
            Duration.ofSeconds(
                config
                    .section("modbus")
                    .whole(
                        "timeout_seconds",
                        1,
                        60,
                        profile.whole(
                            "timeout_seconds",
                            1,
                            60,
                            (int) ModbusDevice.DEFAULT_TIMEOUT.toSeconds()))));
    return modbus.computeIfAbsent(settings, ModbusDevice::new);
  }
}
