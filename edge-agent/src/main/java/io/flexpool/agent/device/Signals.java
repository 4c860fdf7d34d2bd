package io.flexpool.agent.device;

import io.flexpool.json.JsonBuilder;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;

/** Reads an installation's signals. What cannot be read is logged once, and is missing. */
final class Signals {
  private final Map<Sensor, Signal> signals;
  private final FaultLog log;
  private final Map<Sensor, Double> last = new EnumMap<>(Sensor.class);

  Signals(Map<Sensor, Signal> signals, FaultLog log) {
    this.signals = Map.copyOf(signals);
    this.log = log;
  }

  /** NaN if there is no such signal, or it cannot be read. */
  double value(Sensor sensor) {
    return read(sensor, Double.NaN, Double.NaN);
  }

  /** The same for an input that only speaks when it changes, and is {@code idle} until it has. */
  double input(Sensor sensor, double idle) {
    return read(sensor, idle, last.containsKey(sensor) ? Double.NaN : idle);
  }

  /** The value that was read last. */
  double lastOr(Sensor sensor, double otherwise) {
    return last.getOrDefault(sensor, otherwise);
  }

  private double read(Sensor sensor, double absent, double nothingYet) {
    Signal signal = signals.get(sensor);
    if (signal == null) {
      return absent;
    }
    try {
      double value = signal.read();
      last.put(sensor, value);
      log.works(JsonBuilder.label(sensor));
      return value;
    } catch (IOException e) {
      log.fails(JsonBuilder.label(sensor), e);
      return e instanceof PushedSignal.NothingYet ? nothingYet : Double.NaN;
    }
  }
}
