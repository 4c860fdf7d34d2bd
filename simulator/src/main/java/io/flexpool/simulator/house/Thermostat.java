package io.flexpool.simulator.house;

/** The house's own PID controller. Like that of the reference runs, it has no derivative term. */
final class Thermostat {
  static final double SETPOINT_C = 21;

  private static final double SHARE_PER_K = 0.3;
  private static final double SHARE_PER_K_AND_STEP = 0.01;

  private double integral = 0.3;

  /** The share of full power, within limits. The integral rests while a limit holds it back. */
  double step(double indoorC, double minShare, double maxShare) {
    double errorK = SETPOINT_C - indoorC;
    double wanted = integral + (SHARE_PER_K + SHARE_PER_K_AND_STEP) * errorK;
    boolean heldBack = errorK > 0 ? wanted > maxShare : wanted < minShare;
    if (!heldBack) {
      integral += SHARE_PER_K_AND_STEP * errorK;
    }
    return Math.max(minShare, Math.min(wanted, maxShare));
  }
}
