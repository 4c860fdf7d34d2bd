package io.flexpool.agent.device;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.HeatPumpState;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.gateway.HeatPump;
import io.flexpool.series.Quantity;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A heat pump put together from signals and outputs, each of which may use another protocol. */
public final class Installation implements HeatPump {
  private static final Quantity TANK = new Quantity("tank_c", 1, 100);

  private final FaultLog log = new FaultLog();
  private final Signals signals;
  private final Outputs outputs;
  private final Building building;
  private final Drive drive;
  private final Clock clock;

  private boolean makesHotWater;
  private boolean busy;
  private boolean toldOfOverride;
  private boolean writeFailed;

  public Installation(
      Map<Sensor, Signal> signals,
      Outputs outputs,
      Building building,
      DriveSettings settings,
      Clock clock) {
    this.signals = new Signals(signals, log);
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
        new Reading(
                signals.value(Sensor.INDOOR),
                signals.value(Sensor.OUTDOOR),
                signals.value(Sensor.POWER))
            .plausibleFor(building);
    boolean disinfecting = signals.value(Sensor.DISINFECTION) > 0;
    double hotWaterShare = disinfecting ? 1 : Math.signum(signals.value(Sensor.HOT_WATER));
    boolean hotWater = hotWaterShare > 0;
    double heatingKw = hotWater && !Double.isNaN(raw.powerKw()) ? 0 : raw.powerKw();
    boolean defrost = signals.value(Sensor.DEFROST) > 0;
    makesHotWater = hotWater;
    busy = disinfecting || defrost;
    drive.observe(now, raw.powerKw(), heatingKw);
    double limitKw = signals.input(Sensor.GRID_LIMIT, Double.POSITIVE_INFINITY);
    return new Reading(
        raw.indoorC(),
        raw.outdoorC(),
        heatingKw,
        objection(Double.isNaN(heatingKw) || Double.isNaN(limitKw), now),
        Double.isNaN(hotWaterShare) ? Double.NaN : raw.powerKw() - heatingKw,
        state(defrost, disinfecting, now));
  }

  @Override
  public void apply(Command command) {
    Instant now = clock.instant();
    if (toldOfOverride) {
      toldOfOverride = false;
      outputs.resume();
    }
    boolean delaysHotWater = command instanceof Command.Track track && track.delaysHotWater();
    try {
      outputs.apply(drive.demand(command, now, busy || (makesHotWater && !delaysHotWater)), now);
      writeFailed = false;
      log.works("writing");
    } catch (IOException e) {
      writeFailed = true;
      log.fails("writing", e);
    }
  }

  private @Nullable StopReason objection(boolean blind, Instant now) {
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
    if (blind) {
      return StopReason.STALE_SENSOR;
    }
    return outputs.hasBudget(now) ? null : StopReason.WRITE_BUDGET;
  }

  /** A switch that cannot be read stays as it was. If that is not known, it may be on. */
  private boolean isOptedOut() {
    double value = signals.input(Sensor.OPT_OUT, 0);
    return (Double.isNaN(value) ? signals.lastOr(Sensor.OPT_OUT, 1) : value) > 0;
  }

  /**
   * A defrost runs the cycle backwards, and is no cooling. A limit that cannot be read stays as it
   * was.
   */
  private HeatPumpState state(boolean defrost, boolean disinfecting, Instant now) {
    double tankC = signals.value(Sensor.TANK);
    return new HeatPumpState(
        !defrost && signals.value(Sensor.COOLING) > 0,
        signals.lastOr(Sensor.GRID_LIMIT, Double.POSITIVE_INFINITY),
        TANK.isPlausible(tankC) ? tankC : Double.NaN,
        disinfecting,
        outputs.hasWritesToSpare(now));
  }
}
