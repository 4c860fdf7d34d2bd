package io.flexpool.simulator.house;

import io.flexpool.simulator.world.Climate;
import java.time.Instant;

/** One of the paper's houses, with a heat pump that keeps its own thermostat. */
final class PaperHouse implements BuildingModel {
  private final HouseParameters parameters;
  private final Climate climate;
  private final Imperfections flaws;
  private final House house;
  private final Thermostat thermostat = new Thermostat();

  PaperHouse(HouseParameters parameters, Climate climate, Imperfections flaws) {
    this.parameters = parameters;
    this.climate = climate;
    this.flaws = flaws;
    this.house = new House(parameters, Thermostat.SETPOINT_C, 35);
  }

  @Override
  public Measurement step(Instant now, Controls controls) {
    double maxKw = parameters.maxPowerKw();
    double powerKw =
        maxKw
            * thermostat.step(
                house.indoorC() - controls.shiftK(), 0, controls.mostKw(maxKw) / maxKw);
    house.step(
        powerKw, climate.weather().outdoor().at(now), climate.gainKw(now) + flaws.extraGainKw(now));
    return new Measurement(
        Math.rint((house.indoorC() + flaws.sensorErrorK()) * 10) / 10,
        house.indoorC(),
        powerKw,
        false,
        false);
  }
}
