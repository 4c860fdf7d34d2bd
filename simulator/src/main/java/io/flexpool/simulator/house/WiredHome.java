package io.flexpool.simulator.house;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.device.DriveSettings;
import io.flexpool.agent.device.Installation;
import io.flexpool.agent.device.Ledger;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.Outputs;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.flexibility.Envelope;
import io.flexpool.series.Series;
import io.flexpool.time.SteppedClock;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** A building model behind the agent's real device layer. */
final class WiredHome implements SimulatedAsset {
  /** What the power registers hold while nothing is asked of them. */
  private static final double NO_POWER = -1;

  private final BuildingModel model;
  private final Series outdoor;
  private final SteppedClock clock = new SteppedClock(Instant.EPOCH);
  private final Map<Role, Double> registers = new EnumMap<>(Role.class);
  private final Installation installation;
  private BuildingModel.Measurement last =
      new BuildingModel.Measurement(Double.NaN, Double.NaN, Double.NaN, false, false);
  private double outdoorC = Double.NaN;
  private double mostOffsetK = Double.POSITIVE_INFINITY;

  /** {@code minPowerKw} is the least that the compressor draws. */
  WiredHome(
      BuildingModel model, Series outdoor, Building building, Drive drive, double minPowerKw) {
    this.model = model;
    this.outdoor = outdoor;
    Map<Sensor, Signal> signals = new EnumMap<>(Sensor.class);
    signals.put(Sensor.INDOOR, () -> last.indoorC());
    signals.put(Sensor.OUTDOOR, () -> Math.rint(10 * outdoorC) / 10);
    signals.put(Sensor.POWER, () -> Math.rint(100 * last.powerKw()) / 100);
    signals.put(Sensor.DEFROST, () -> last.defrost() ? 1 : 0);
    if (model.signalsHotWater()) {
      signals.put(Sensor.HOT_WATER, () -> last.hotWater() ? 1 : 0);
      signals.put(Sensor.TANK, () -> Math.rint(10 * model.tankC()) / 10);
    }
    Duration minTime = minPowerKw > 0 ? DriveSettings.DEFAULT_MIN_TIME : Duration.ZERO;
    this.installation =
        new Installation(
            signals,
            new Outputs(
                Stream.of(drive.down, drive.up).distinct().map(this::output).toList(),
                DriveSettings.DEFAULT_WRITE_BUDGET,
                Ledger.EMPTY,
                ledger -> {}),
            building,
            new DriveSettings(drive.down, drive.up, minPowerKw, minTime, minTime),
            clock);
  }

  @Override
  public synchronized Reading read() {
    return installation.read();
  }

  @Override
  public synchronized void apply(Command command) {
    installation.apply(command);
  }

  @Override
  public synchronized void step(Instant now) {
    outdoorC = outdoor.at(now);
    last =
        model.step(
            now,
            new BuildingModel.Controls(
                power(Role.POWER_SETPOINT),
                power(Role.POWER_LIMIT),
                Math.min(registers.getOrDefault(Role.TEMPERATURE_OFFSET, 0.0), mostOffsetK),
                registers.getOrDefault(Role.SG_READY, 0.0).intValue()));
    clock.set(now.plus(House.STEP));
  }

  @Override
  public synchronized double indoorC() {
    return last.trueIndoorC();
  }

  @Override
  public synchronized double powerKw() {
    return last.powerKw();
  }

  @Override
  public synchronized boolean makesHotWater() {
    return last.hotWater();
  }

  @Override
  public synchronized void limitTemperatureOffset(double mostK) {
    mostOffsetK = mostK;
  }

  @Override
  public void close() {
    model.close();
  }

  private double power(Role role) {
    double kw = registers.getOrDefault(role, NO_POWER);
    return kw == NO_POWER ? Double.NaN : kw;
  }

  private Output output(Role role) {
    Output.Mapping mapping =
        role.isPower()
            ? new Output.Power(0.01, 0, Envelope.MAX_ASSET_KW)
            : role == Role.SG_READY ? new Output.States(-1, 1) : new Output.Shift(3, 0.5, -3, 3);
    return new Output(
        role.name(),
        role,
        value -> registers.put(role, value),
        mapping,
        OptionalDouble.of(role.isPower() ? NO_POWER : 0),
        Drive.isPersistent(role),
        Duration.ZERO);
  }
}
