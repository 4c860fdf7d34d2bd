package io.flexpool.agent.internal.emulator;

import io.flexpool.agent.internal.config.Section;
import io.flexpool.agent.modbus.Register;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;

/**
 * Puts a profile's switches into their registers. Several often share one, as bits or as the values
 * of a state.
 */
final class StatusWords {
  private record Switch(Section point, boolean on) {}

  private final Map<List<Object>, List<Switch>> byRegister = new LinkedHashMap<>();

  void add(Section point, boolean on) {
    Register register = SignalRegisters.of(point);
    byRegister
        .computeIfAbsent(List.of(register.table(), register.address()), unused -> new ArrayList<>())
        .add(new Switch(point, on));
  }

  void writeTo(RegisterServer server) throws IOException {
    for (List<Switch> shared : byRegister.values()) {
      server.set(SignalRegisters.of(shared.get(0).point), value(shared));
    }
  }

  private static double value(List<Switch> shared) {
    long bits = 0;
    Set<Double> taken = new HashSet<>();
    for (Switch each : shared) {
      List<Double> onValues = each.point.numbers("on_values");
      if (each.on && !onValues.isEmpty()) {
        return onValues.get(0);
      }
      bits |= each.on ? 1L << each.point.whole("bit", 0, 31, 0) : 0;
      taken.addAll(onValues);
    }
    // At rest, a state has the first value that means none of these.
    return bits != 0
        ? (double) bits
        : DoubleStream.iterate(0, value -> value + 1)
            .filter(value -> !taken.contains(value))
            .findFirst()
            .orElseThrow();
  }
}
