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
  // The circulation pump follows the compressor: 1 kg/s at full power.
  private static final double FULL_FLOW_KW_PER_K = 4.186;
  private static final double SECTION_KJ_PER_K = (116 * 4.186 + 526 * 0.5) / SECTIONS;

  private static final double SOURCE_C = 10;
  private static final double SOURCE_FLOW_KW_PER_K = 4;
  private static final double NOMINAL_APPROACH_K = 2;

  private final HouseParameters parameters;
  private final double shareOfCarnot;
  private final double[] waterC = new double[SECTIONS];
  private double indoorC;
  private double cop;

  public House(HouseParameters parameters, double indoorC, double waterC) {
    this.parameters = parameters;
    this.shareOfCarnot = parameters.nominalCop() / carnot(30, 5, NOMINAL_APPROACH_K);
    this.cop = parameters.nominalCop();
    this.indoorC = indoorC;
    Arrays.fill(this.waterC, waterC);
  }

  public double indoorC() {
    return indoorC;
  }

  /** Runs for one {@link #STEP}. {@code gainKw} is the heat from the sun and the occupants. */
  public void step(double powerKw, double outdoorC, double gainKw) {
    double share = powerKw / parameters.maxPowerKw();
    for (int i = 0; i < SUBSTEPS; i++) {
      // COP and temperatures depend on each other; one round per substep lets them converge.
      double sourceOutC = SOURCE_C - powerKw * (cop - 1) / SOURCE_FLOW_KW_PER_K;
      cop =
          shareOfCarnot
              * carnot(
                  supplyC(),
                  sourceOutC,
                  NOMINAL_APPROACH_K * share * cop / parameters.nominalCop());
      double emittedKw = circulate(supplyC(), share * FULL_FLOW_KW_PER_K);
      double lossKw = parameters.conductanceKwPerK() * (indoorC - outdoorC);
      indoorC += (emittedKw + gainKw - lossKw) * DT_S / 3600 / parameters.capacityKwhPerK();
    }
  }

  private double supplyC() {
    return waterC[SECTIONS - 1] + cop * parameters.maxPowerKw() / FULL_FLOW_KW_PER_K;
  }

  /** Moves water through the radiator, and returns the heat that it gives to the room. */
  private double circulate(double supplyC, double flowKwPerK) {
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
      waterC[s] += (flowKwPerK * (upstreamC - beforeC) - sectionKw) * DT_S / SECTION_KJ_PER_K;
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
