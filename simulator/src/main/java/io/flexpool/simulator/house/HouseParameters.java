package io.flexpool.simulator.house;

import io.flexpool.input.Checks;
import java.util.Random;

/** What differs between the paper's houses. */
public record HouseParameters(
    String name,
    double capacityKwhPerK,
    double conductanceKwPerK,
    double maxPowerKw,
    double nominalCop) {
  public HouseParameters {
    Checks.within("capacity_kwh_per_k", capacityKwhPerK, 0.5, 200);
    Checks.within("conductance_kw_per_k", conductanceKwPerK, 0.02, 2);
    Checks.within("max_power_kw", maxPowerKw, 0.2, 20);
    Checks.within("nominal_cop", nominalCop, 1.5, 8);
  }

  /** Drawn from the paper's ranges, with the heat pump sized to the heat loss. */
  public static HouseParameters random(String name, Random random) {
    double conductanceKwPerK = random.nextDouble(0.2, 0.5);
    return new HouseParameters(
        name,
        random.nextDouble(2.77, 11.11),
        conductanceKwPerK,
        10 * conductanceKwPerK,
        random.nextDouble(4, 5));
  }
}
