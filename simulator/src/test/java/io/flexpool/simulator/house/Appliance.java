package io.flexpool.simulator.house;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.device.DriveSettings;
import io.flexpool.agent.device.Installation;
import io.flexpool.agent.device.Ledger;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.Outputs;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.simulator.world.Climate;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;

/**
 * A heat pump as they are sold: it keeps its own controller, makes hot water twice a day, and takes
 * nothing from outside but a limit, a surplus, a shift of its room setpoint, or SG-Ready.
 */
final class Appliance {
  private static final double HYSTERESIS_K = 0.25;
  private static final double BOOST_K = 3;

  final House house;

  private final HouseParameters parameters;
  private final boolean onOff;
  private final Climate climate;
  private final Thermostat thermostat = new Thermostat();
  private final Random taps;
  private final Map<Role, Double> inputs = new EnumMap<>(Role.class);
  private double powerKw;
  private double outdoorC;
  private boolean calling;
  private boolean hotWater;
  private int hotWaterSteps;

  Appliance(HouseParameters parameters, boolean onOff, Climate climate) {
    this.parameters = parameters;
    this.onOff = onOff;
    this.climate = climate;
    this.house = new House(parameters, 21, 35);
    this.taps = new Random(parameters.name().hashCode());
  }

  /** The real agent's device layer, wired to this appliance. */
  Installation install(Building building, Role down, Role up, Clock clock) {
    Map<Sensor, Signal> signals =
        Map.of(
            Sensor.INDOOR, () -> Math.rint(house.indoorC() * 10) / 10,
            Sensor.OUTDOOR, () -> Math.rint(outdoorC * 10) / 10,
            Sensor.POWER, () -> Math.rint(powerKw * 10) / 10,
            Sensor.HOT_WATER, () -> hotWater ? 1 : 0);
    List<Output> outputs =
        List.of(
            output(Role.POWER_LIMIT, new Output.Power(0.1, 0, 30), 30, false),
            output(Role.POWER_SURPLUS, new Output.Power(0.1, 0, 30), 0, false),
            output(Role.TEMPERATURE_OFFSET, new Output.Shift(3, 0.5, -3, 3), 0, true),
            output(Role.SG_READY, new Output.States(-1, 1), 0, true));
    DriveSettings drive =
        new DriveSettings(
            down,
            up,
            onOff ? parameters.maxPowerKw() : 0,
            DriveSettings.DEFAULT_MIN_TIME,
            DriveSettings.DEFAULT_MIN_TIME);
    return new Installation(
        signals,
        new Outputs(outputs, DriveSettings.DEFAULT_WRITE_BUDGET, Ledger.EMPTY, ledger -> {}),
        building,
        drive,
        clock);
  }

  private Output output(Role role, Output.Mapping mapping, double normal, boolean persistent) {
    return new Output(
        role.name(),
        role,
        value -> inputs.put(role, value),
        mapping,
        OptionalDouble.of(normal),
        persistent,
        Duration.ZERO);
  }

  double heatingKw() {
    return hotWater ? 0 : powerKw;
  }

  void step(Instant now) {
    LocalTime time = LocalTime.ofInstant(now, climate.site().zone());
    if ((time.getHour() == 7 || time.getHour() == 19)
        && taps.nextInt(12) == 0
        && hotWaterSteps == 0) {
      hotWaterSteps = 6;
    }
    boolean blocked = inputs.getOrDefault(Role.SG_READY, 0.0) < 0;
    hotWater = hotWaterSteps > 0 && !blocked;
    hotWaterSteps -= hotWater ? 1 : 0;
    double heatingKw = hotWater || blocked ? 0 : heatingDemandKw();

    powerKw = hotWater ? parameters.maxPowerKw() : heatingKw;

    outdoorC = climate.weather().outdoor().at(now);
    house.step(heatingKw, outdoorC, climate.gainKw(now));
  }

  private double heatingDemandKw() {
    double maxKw = parameters.maxPowerKw();
    double limitKw = Math.min(inputs.getOrDefault(Role.POWER_LIMIT, 30.0), maxKw);
    double surplusKw = Math.min(inputs.getOrDefault(Role.POWER_SURPLUS, 0.0), maxKw);
    double shiftK =
        inputs.getOrDefault(Role.TEMPERATURE_OFFSET, 0.0)
            + (inputs.getOrDefault(Role.SG_READY, 0.0) > 0 ? BOOST_K : 0);
    double feltC = house.indoorC() - shiftK;
    if (!onOff) {
      return maxKw * thermostat.step(feltC, surplusKw / maxKw, limitKw / maxKw);
    }
    calling = feltC < Thermostat.SETPOINT_C + (calling ? HYSTERESIS_K : -HYSTERESIS_K);
    return (calling || surplusKw > 0.9 * maxKw) && limitKw > 0.9 * maxKw ? maxKw : 0;
  }
}
