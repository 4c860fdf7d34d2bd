package io.flexpool.simulator.house;

import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Reading;
import io.flexpool.simulator.world.Climate;
import java.time.Instant;

/** A house in its climate, as a gateway sees it: 0.1 K sensors and a heat pump that modulates. */
public final class SimulatedHome implements SimulatedAsset {

  private final HouseParameters parameters;
  private final Climate climate;
  private final House house;
  private final Thermostat thermostat = new Thermostat();
  private volatile Command command = Command.NORMAL;
  private final Imperfections flaws;
  private double outdoorC = Double.NaN;
  private double powerKw = Double.NaN;

  public SimulatedHome(HouseParameters parameters, Climate climate) {
    this(parameters, climate, Imperfections.NONE);
  }

  public SimulatedHome(HouseParameters parameters, Climate climate, Imperfections flaws) {
    this.flaws = flaws;
    this.parameters = parameters;
    this.climate = climate;
    this.house = new House(parameters, Thermostat.SETPOINT_C, 35);
  }

  @Override
  public Reading read() {
    return new Reading(
        Math.rint((house.indoorC() + flaws.sensorErrorK()) * 10) / 10,
        Math.rint(outdoorC * 10) / 10,
        powerKw);
  }

  @Override
  public void apply(Command latest) {
    command = latest;
  }

  @Override
  public void step(Instant now) {
    double maxKw = parameters.maxPowerKw();
    if (command instanceof Command.Track track) {
      powerKw = Math.max(0, Math.min(track.powerKw() * flaws.trackingFactor(), maxKw));
    } else if (command instanceof Command.Limit limit) {
      powerKw =
          maxKw * thermostat.step(house.indoorC(), limit.minKw() / maxKw, limit.maxKw() / maxKw);
    } else {
      powerKw = maxKw * thermostat.step(house.indoorC(), 0, 1);
    }
    outdoorC = climate.weather().outdoor().at(now);
    house.step(powerKw, outdoorC, climate.gainKw(now) + flaws.extraGainKw(now));
  }

  @Override
  public double indoorC() {
    return house.indoorC();
  }

  @Override
  public double powerKw() {
    return powerKw;
  }
}
