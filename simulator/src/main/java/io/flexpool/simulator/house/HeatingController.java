package io.flexpool.simulator.house;

/** A field home's own controller: a heating curve or room control, with a timer. */
final class HeatingController {
  private static final double HOURS = House.STEP.toSeconds() / 3600.0;

  /** The curve follows the outdoor temperature over this time. */
  private static final double DAMPING_HOURS = 6;

  /** The installer set the curve for a house that gains this much by itself. */
  private static final double GAINS_KW = 0.65;

  private static final double HYSTERESIS_K = 0.25;
  private static final double MAX_WATER_C = 55;

  private final FieldTraits traits;
  private final Fabric fabric;
  private double dampedC = Double.NaN;
  private double integralKw;
  private boolean calling;

  HeatingController(FieldTraits traits, Fabric fabric) {
    this.traits = traits;
    this.fabric = fabric;
  }

  /**
   * The heat that it wants.
   *
   * @param mostKw the most heat that it can have now; the integral rests while that holds it back
   */
  double wantedKw(double setpointC, double hour, boolean weekend, double outdoorC, double mostKw) {
    dampedC =
        Double.isNaN(dampedC) ? outdoorC : dampedC + (outdoorC - dampedC) * HOURS / DAMPING_HOURS;
    boolean night = hour < traits.wakeHour() + (weekend ? 1 : 0) || hour >= traits.sleepHour();
    double aimC =
        setpointC
            - (night && traits.night() == FieldTraits.Night.SETBACK
                ? FieldTraits.Night.SETBACK.lowerK
                : 0);
    if ((night && traits.night() == FieldTraits.Night.OFF) || fabric.emitterC() > MAX_WATER_C) {
      return 0;
    }
    return traits.curve() ? byCurve(aimC) : byRoom(aimC - fabric.roomC(), mostKw);
  }

  /** It holds the water's temperature, so after a stop it heats hard until the water is back. */
  private double byCurve(double aimC) {
    // The curve of a house with a timer is set higher, to make up for the night.
    double steadyKw =
        (fabric.lossKwPerK * (aimC - dampedC) - GAINS_KW)
            * (traits.night() == FieldTraits.Night.OFF ? 1.3 : 1);
    double gainKwPerK = traits.floor() ? fabric.pipesKwPerK : fabric.emitterKwhPerK / 0.25;
    return steadyKw <= 0
        ? 0
        : Math.max(
            steadyKw + gainKwPerK * (aimC + steadyKw / fabric.emitterKwPerK - fabric.emitterC()),
            0);
  }

  private double byRoom(double errorK, double mostKw) {
    if (traits.onOff() && !traits.floor()) {
      calling = errorK > (calling ? -HYSTERESIS_K : HYSTERESIS_K);
      return calling ? Double.POSITIVE_INFINITY : 0;
    }
    double gainKwPerK = fabric.lossKwPerK * (traits.floor() ? 10 : 14);
    double wantedKw = integralKw + gainKwPerK * errorK;
    if (errorK > 0 ? wantedKw < mostKw : wantedKw > 0) {
      integralKw += gainKwPerK * errorK * HOURS / (traits.floor() ? 10 : 5);
    }
    return Math.max(wantedKw, 0);
  }
}
