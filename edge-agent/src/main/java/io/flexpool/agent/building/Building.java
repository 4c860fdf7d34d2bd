package io.flexpool.agent.building;

import io.flexpool.input.Checks;
import io.flexpool.series.Quantity;

/**
 * A building with a heat pump that draws, on average, anything from nothing to {@code maxPowerKw}.
 *
 * @param canLower whether the gateway has a way to make it consume less
 */
public record Building(ComfortBand comfort, double maxPowerKw, boolean canLower, boolean canRaise) {
  public Building(ComfortBand comfort, double maxPowerKw) {
    this(comfort, maxPowerKw, true, true);
  }

  public Building {
    Checks.within("the heat pump's maximum power in kW", maxPowerKw, 0.1, 1000);
  }

  public double clampPowerKw(double powerKw) {
    return Math.max(0, Math.min(powerKw, maxPowerKw));
  }

  /** Leaves room for a backup heater, but not for a reading in watts. */
  public Quantity power() {
    return new Quantity("power_kw", -0.1 * maxPowerKw, 10 * maxPowerKw);
  }

  public Quantity indoor() {
    return new Quantity("indoor_c", -20, 50);
  }
}
