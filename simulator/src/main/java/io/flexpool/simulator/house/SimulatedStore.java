package io.flexpool.simulator.house;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Reading;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;

/** A hot-water tank or a home battery, with a controller that steers it back to its usual level. */
public final class SimulatedStore implements SimulatedAsset {
  private static final double STEP_HOURS = House.STEP.toSeconds() / 3600.0;
  private static final double BATTERY_EFFICIENCY = 0.95;

  private final Building building;
  private final double kwhPerUnit;
  private final double usualLevel;
  private final ZoneId zone;
  private volatile Command command = Command.NORMAL;
  private double level;
  private double powerKw = Double.NaN;

  private SimulatedStore(Building building, double kwhPerUnit, double usualLevel, ZoneId zone) {
    this.building = building;
    this.kwhPerUnit = kwhPerUnit;
    this.usualLevel = usualLevel;
    this.level = usualLevel;
    this.zone = zone;
  }

  /** 300 litres, fully mixed, kept from 42 to 70 °C by a 2 kW element. */
  public static SimulatedStore tank(ZoneId zone) {
    return new SimulatedStore(
        new Building(Building.Kind.TANK, new ComfortBand(42, 70), 2, true, true), 0.349, 55, zone);
  }

  /** 10 kWh and 3 kW, used from 10% to 90%. */
  public static SimulatedStore battery(ZoneId zone) {
    return new SimulatedStore(
        new Building(Building.Kind.BATTERY, new ComfortBand(10, 90), 3, true, true), 0.1, 50, zone);
  }

  Physics physics() {
    return Physics.ofStore(
        1 / kwhPerUnit,
        building.kind() == Building.Kind.BATTERY ? 1e6 : kwhPerUnit / 0.002,
        0.01,
        outdoorC -> 1);
  }

  public Building building() {
    return building;
  }

  @Override
  public Reading read() {
    return new Reading(Math.rint(level * 10) / 10, Double.NaN, powerKw);
  }

  @Override
  public void apply(Command latest) {
    command = latest;
  }

  @Override
  public void step(Instant now) {
    double wantedKw = (usualLevel - level) * kwhPerUnit;
    if (command instanceof Command.Track track) {
      wantedKw = track.powerKw();
    } else if (command instanceof Command.Limit limit) {
      wantedKw = Math.max(limit.minKw(), Math.min(wantedKw, limit.maxKw()));
    }
    powerKw = building.clampPowerKw(wantedKw);
    level += storedKw(now) * STEP_HOURS / kwhPerUnit;
  }

  /** A tank loses 2 W/K, and gives 9 kWh of hot water a day, most of it morning and evening. */
  private double storedKw(Instant now) {
    if (building.kind() == Building.Kind.BATTERY) {
      return powerKw > 0 ? powerKw * BATTERY_EFFICIENCY : powerKw / BATTERY_EFFICIENCY;
    }
    double hour = LocalTime.ofInstant(now, zone).toSecondOfDay() / 3600.0;
    return powerKw
        - 0.002 * (level - 18)
        - 0.375
            * (1
                - 0.55
                    * Math.cos(Math.PI * (hour - 2) / 6)
                    * Math.abs(Math.cos(Math.PI * (hour - 2) / 12))
                - 0.3 * Math.cos(Math.PI * (hour - 2) / 12));
  }

  @Override
  public double indoorC() {
    return level;
  }

  @Override
  public double powerKw() {
    return powerKw;
  }
}
