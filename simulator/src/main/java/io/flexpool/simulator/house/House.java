package io.flexpool.simulator.house;

import java.time.Duration;
import java.util.Arrays;

/** One thermal zone, heated through a radiator by a ground-source heat pump. */
public final class House {
  /** The controller's cycle. */
  public static final Duration STEP = Duration.ofMinutes(5);

  private static final int SUBSTEPS = 10;
  private static final double DT_S = (double) STEP.toSeconds() / SUBSTEPS;
  private static final double KELVIN = 273.15;

  // A radiator of 20 kW at 50/45/20 °C, with 116 l of water and 526 kg of steel, in five sections.
  private static final int SECTIONS = 5;
  private static final double RADIATOR_KW = 20;
  private static final double RADIATOR_EXCESS_K = 27;
  private static final double RADIATOR_EXPONENT = 1.24;
  private static final double FLOW_KW_PER_K = RADIATOR_KW / 5;
  private static final double SECTION_KJ_PER_K = (116 * 4.186 + 526 * 0.5) / SECTIONS;

  private static final double SOURCE_C = 10;
  private static final double NOMINAL_APPROACH_K = 2;

  private final HouseParameters parameters;
  private final double shareOfCarnot;
  private final double[] waterC = new double[SECTIONS];
  private double indoorC;
  private double heatKw;

  public House(HouseParameters parameters, double indoorC, double waterC) {
    this.parameters = parameters;
    this.shareOfCarnot = parameters.nominalCop() / carnot(30, 5, NOMINAL_APPROACH_K);
    this.indoorC = indoorC;
    Arrays.fill(this.waterC, waterC);
  }

  public double indoorC() {
    return indoorC;
  }

  /** Runs for one {@link #STEP}. {@code gainKw} is the heat from the sun and the occupants. */
  public void step(double powerKw, double outdoorC, double gainKw) {
    double nominalHeatKw = parameters.maxPowerKw() * parameters.nominalCop();
    for (int i = 0; i < SUBSTEPS; i++) {
      double returnC = waterC[SECTIONS - 1];
      double approachK = NOMINAL_APPROACH_K * heatKw / nominalHeatKw;
      heatKw =
          powerKw * shareOfCarnot * carnot(returnC + heatKw / FLOW_KW_PER_K, SOURCE_C, approachK);
      double emittedKw = circulate(returnC + heatKw / FLOW_KW_PER_K);
      double lossKw = parameters.conductanceKwPerK() * (indoorC - outdoorC);
      indoorC += (emittedKw + gainKw - lossKw) * DT_S / 3600 / parameters.capacityKwhPerK();
    }
  }

  /** Moves water through the radiator, and returns the heat that it gives to the room. */
  private double circulate(double supplyC) {
    double excessK = Math.abs(waterC[SECTIONS / 2] - indoorC);
    double sectionKwPerK =
        RADIATOR_KW
            / SECTIONS
            / RADIATOR_EXCESS_K
            * Math.pow(excessK / RADIATOR_EXCESS_K, RADIATOR_EXPONENT - 1);
    double emittedKw = 0;
    double upstreamC = supplyC;
    for (int s = 0; s < SECTIONS; s++) {
      double beforeC = waterC[s];
      double sectionKw = sectionKwPerK * (beforeC - indoorC);
      waterC[s] += (FLOW_KW_PER_K * (upstreamC - beforeC) - sectionKw) * DT_S / SECTION_KJ_PER_K;
      emittedKw += sectionKw;
      upstreamC = beforeC;
    }
    return emittedKw;
  }

  private static double carnot(double supplyC, double sourceC, double approachK) {
    double liftK = Math.max(supplyC - sourceC + 2 * approachK, 5);
    return (supplyC + approachK + KELVIN) / liftK;
  }
}
