package io.flexpool.simulator.house;

import io.flexpool.series.SlotValues;
import java.util.function.DoubleUnaryOperator;

/**
 * How a home truly answers power, for a planner with foresight.
 *
 * @param kPerKwh the room's rise at the end of each hour, after a kWh of heat in the first
 * @param cop the heat of an electrical kWh, by outdoor temperature
 * @param standbyKw what it draws with the heat pump off, which no plan can save
 */
public record Physics(SlotValues kPerKwh, DoubleUnaryOperator cop, double standbyKw) {
  /** After this long, nothing is left of an hour's heat. */
  public static final int HOURS = 24 * 14;

  /** One capacity that leaks, behind a lag. */
  static Physics ofStore(
      double kPerKwh, double leakHours, double lagHours, DoubleUnaryOperator cop) {
    return new Physics(
        SlotValues.generate(
            HOURS,
            hour ->
                kPerKwh
                    * Math.exp(-(hour + 0.5) / leakHours)
                    * (1 - Math.exp(-(hour + 0.5) / lagHours))),
        cop,
        0);
  }
}
