package io.flexpool.agent.device;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.gateway.HeatPump;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A heat pump put together from signals and outputs, each of which may use another protocol. */
public final class Installation implements HeatPump {
  private static final Logger LOG = Logger.getLogger(Installation.class.getName());

  private final Map<Sensor, Signal> signals;
  private final Outputs outputs;
  private final Building building;
  private final Drive drive;
  private final Clock clock;
  private final Map<String, String> troubles = new HashMap<>();
  private boolean busy;
  private boolean toldOfOverride;
  private boolean writeFailed;
  private @Nullable Boolean optedOut;

  public Installation(
      Map<Sensor, Signal> signals,
      Outputs outputs,
      Building building,
      DriveSettings settings,
      Clock clock) {
    this.signals = Map.copyOf(signals);
    this.outputs = outputs;
    this.building = building;
    this.drive = new Drive(settings, building.maxPowerKw(), outputs::isPersistent);
    this.clock = clock;
  }

  /** Hot water is no part of the building's storage, so its power is kept apart. */
  @Override
  public Reading read() {
    Instant now = clock.instant();
    Reading raw =
        new Reading(value(Sensor.INDOOR), value(Sensor.OUTDOOR), value(Sensor.POWER))
            .plausibleFor(building);
    double hotWaterShare = Math.signum(value(Sensor.HOT_WATER));
    boolean hotWater = hotWaterShare > 0;
    double heatingKw = hotWater && !Double.isNaN(raw.powerKw()) ? 0 : raw.powerKw();
    busy = hotWater || value(Sensor.DEFROST) > 0;
    drive.observe(now, raw.powerKw(), heatingKw);
    return new Reading(
        raw.indoorC(),
        raw.outdoorC(),
        heatingKw,
        objection(heatingKw, now),
        Double.isNaN(hotWaterShare) ? Double.NaN : raw.powerKw() - heatingKw);
  }

  @Override
  public void apply(Command command) {
    Instant now = clock.instant();
    if (toldOfOverride) {
      toldOfOverride = false;
      outputs.resume();
    }
    try {
      outputs.apply(drive.demand(command, now, busy), now);
      writeFailed = false;
      note("writing", "");
    } catch (IOException e) {
      writeFailed = true;
      note("writing", String.valueOf(e.getMessage()));
    }
  }

  private @Nullable StopReason objection(double heatingKw, Instant now) {
    toldOfOverride = outputs.isOverridden();
    if (isOptedOut()) {
      return StopReason.OPT_OUT;
    }
    if (toldOfOverride) {
      return StopReason.OCCUPANT;
    }
    if (writeFailed) {
      return StopReason.DEVICE_ERROR;
    }
    if (Double.isNaN(heatingKw)) {
      return StopReason.STALE_SENSOR;
    }
    return outputs.hasBudget(now) ? null : StopReason.WRITE_BUDGET;
  }

  /** A switch that cannot be read stays as it was. If that is not known, it may be on. */
  private boolean isOptedOut() {
    Signal signal = signals.get(Sensor.OPT_OUT);
    try {
      optedOut = signal != null && signal.read() > 0;
      note("opt_out", "");
      return optedOut;
    } catch (IOException e) {
      note("opt_out", String.valueOf(e.getMessage()));
      return optedOut == null ? !(e instanceof PushedSignal.NothingYet) : optedOut;
    }
  }

  private double value(Sensor sensor) {
    Signal signal = signals.get(sensor);
    if (signal == null) {
      return Double.NaN;
    }
    try {
      double value = signal.read();
      note(JsonBuilder.label(sensor), "");
      return value;
    } catch (IOException e) {
      note(JsonBuilder.label(sensor), String.valueOf(e.getMessage()));
      return Double.NaN;
    }
  }

  /** Logs changes only: a fault that lasts a winter must not wear out the SD card. */
  private void note(String subject, String trouble) {
    String before = Objects.requireNonNullElse(troubles.put(subject, trouble), "");
    if (before.isEmpty() != trouble.isEmpty()) {
      LOG.warning(subject + ": " + (trouble.isEmpty() ? "works again" : Text.printable(trouble)));
    }
  }
}
