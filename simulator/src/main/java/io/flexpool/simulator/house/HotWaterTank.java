package io.flexpool.simulator.house;

/** A tank of 250 litres that the heat pump reheats by a timer, or once it has cooled. */
final class HotWaterTank {
  static final double WATER_C = 50;
  private static final double KWH_PER_K = 0.29;
  private static final double LOSS_KW = 0.05;

  /**
   * Reheating begins when this much is missing; with a timer, only when the water is nearly cold.
   */
  private static final double ON_DEMAND_KWH = 2.5;

  private static final double NEARLY_COLD_KWH = 7;
  private static final double BOOST_KWH = 1.5;

  private final double timerHour;
  private double missingKwh = 2;
  private boolean heating;

  HotWaterTank(double timerHour) {
    this.timerHour = timerHour;
  }

  /** Takes what was drawn in a step, and says whether the tank calls for heat. */
  boolean calls(double hours, double drawnKwh, double hour, boolean boosted) {
    missingKwh += drawnKwh + LOSS_KW * hours;
    boolean timed = timerHour >= 0 && hour >= timerHour && hour < timerHour + 0.25;
    // A boost raises the setpoint, and with it the temperature at which a run begins.
    double startKwh =
        boosted
            ? ON_DEMAND_KWH - BOOST_KWH
            : timed ? 2 : timerHour >= 0 ? NEARLY_COLD_KWH : ON_DEMAND_KWH;
    heating = missingKwh > (heating ? (boosted ? -BOOST_KWH : 0) : startKwh);
    return heating;
  }

  void heat(double kwh) {
    missingKwh -= kwh;
  }

  /** The mean of all its water. */
  double temperatureC() {
    return WATER_C - missingKwh / KWH_PER_K;
  }
}
