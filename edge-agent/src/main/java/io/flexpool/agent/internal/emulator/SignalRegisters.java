package io.flexpool.agent.internal.emulator;

import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.internal.config.Points;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.agent.modbus.Register;
import io.flexpool.json.JsonBuilder;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Shows a house in the registers of a profile's signals. */
final class SignalRegisters {
  /** Where a profile has no room or no power, an outside sensor and a meter are played here. */
  static final Map<Sensor, Register> EXTRA =
      Map.of(
          Sensor.INDOOR,
              new Register(
                  Register.Table.INPUT, 60_000, Register.Type.INT16, false, 0.1, List.of()),
          Sensor.POWER,
              new Register(
                  Register.Table.INPUT, 60_001, Register.Type.INT16, false, 0.001, List.of()));

  private final Map<Sensor, Section> points = new EnumMap<>(Sensor.class);

  SignalRegisters(Section profile) {
    Section signals = profile.section("signals");
    for (Sensor sensor : Sensor.values()) {
      Section point = signals.section(JsonBuilder.label(sensor));
      if (isOnTheDevice(point)) {
        points.put(sensor, point);
      }
    }
  }

  static boolean isOnTheDevice(Section point) {
    return point.has("address") && !point.has("host");
  }

  static Register of(Section point) {
    return Points.register(point, point.choice("table", Register.Table.values()), "address");
  }

  boolean has(Sensor sensor) {
    return points.containsKey(sensor);
  }

  void show(DeskHouse house, RegisterServer server, StatusWords status) throws IOException {
    for (Map.Entry<Sensor, Register> extra : EXTRA.entrySet()) {
      server.set(extra.getValue(), value(extra.getKey(), house));
    }
    for (Map.Entry<Sensor, Section> each : points.entrySet()) {
      double value = value(each.getKey(), house);
      if (each.getKey().isSwitch() || each.getValue().has("limit_kw")) {
        status.add(each.getValue(), each.getKey().isSwitch() && value > 0);
      } else {
        server.set(of(each.getValue()), value);
      }
    }
  }

  private static double value(Sensor sensor, DeskHouse house) {
    return switch (sensor) {
      case INDOOR -> house.roomC();
      case OUTDOOR -> house.outdoorC();
      case POWER -> house.powerKw();
      case TANK -> house.tankC();
      case HEATING -> house.work() == DeskHouse.Work.HEATING ? 1 : 0;
      case COOLING -> house.work() == DeskHouse.Work.COOLING ? 1 : 0;
      case HOT_WATER -> house.work() == DeskHouse.Work.HOT_WATER ? 1 : 0;
      case GRID_LIMIT -> 10 * DeskHouse.MAX_POWER_KW;
      case DEFROST, DISINFECTION, OPT_OUT -> 0;
    };
  }
}
