package io.flexpool.simulator.house;

import io.flexpool.agent.building.ComfortBand;
import org.jspecify.annotations.Nullable;

/**
 * What a study's user has fixed of a home's comfort.
 *
 * @param band the one band for the whole day, if it is given
 * @param bandK otherwise its width; NaN to leave that open too
 */
public record Agreement(@Nullable ComfortBand band, double bandK) {
  /** For a home whose comfort is a distance from its own course. */
  static final ComfortBand WIDEST = new ComfortBand(10, 32);

  private static final double BELOW_K = 2;
  private static final double WIDTH_K = 5;

  /** For a house whose thermostat stands at 21 °C: 19 to 24 °C, unless something else is given. */
  ComfortBand orUsual() {
    double widthK = Double.isNaN(bandK) ? WIDTH_K : bandK;
    double minC = Thermostat.SETPOINT_C - Math.min(widthK / 2, BELOW_K);
    return band != null ? band : new ComfortBand(minC, minC + widthK);
  }
}
