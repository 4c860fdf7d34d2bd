package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Charge;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** By slot, a home's baseline at the meter and the powers between which it moves. */
final class PowerRange {
  /** A controller that is behind draws at most this many times its baseline. */
  private static final double CATCHING_UP = 5;

  final double[] heatingKw;
  final double[] hotWaterKw;
  private final Building building;
  private final Extremes extremes;
  private final double[] ceilingKw;

  /**
   * What a home's meter has shown.
   *
   * @param standbyKw with the compressor off
   * @param highestKw but for rare slots, such as those of a backup heater
   * @param timerOffHours those of the day in which it has ignored being raised: a timer has it off
   */
  record Extremes(double standbyKw, double highestKw, Set<Integer> timerOffHours) {
    /** Below this share of the highest power, the compressor is off. */
    private static final double OFF_SHARE = 0.05;

    /** The extremes are read at these quantiles, which pass over stray readings. */
    private static final double LOWEST_QUANTILE = 0.01;

    private static final double HIGHEST_QUANTILE = 0.995;

    /** The least that a building may be declared to draw. */
    private static final double MIN_HIGHEST_KW = 0.1;

    /**
     * A timer has an hour off if it was raised in more slots than this, and ran in under this share
     * of them.
     */
    private static final double MIN_TRIED_SLOTS = 1.5;

    private static final double RAN_SHARE = 0.1;

    /** Tries fade at this pace, so that such an hour is tried again. */
    private static final double HALF_LIFE_DAYS = 14;

    static Extremes of(TrainingData data, Building building) {
      double[] kw = data.meterQuantilesKw(LOWEST_QUANTILE, HIGHEST_QUANTILE);
      double highestKw = Math.max(MIN_HIGHEST_KW, Math.min(kw[1], building.maxPowerKw()));
      if (building.minPowerKw() < 0) {
        return new Extremes(building.minPowerKw(), highestKw, Set.of());
      }
      double[] weights = data.recency(HALF_LIFE_DAYS);
      double[] tried = new double[24];
      double[] ran = new double[24];
      for (int t = 0; t < data.size; t++) {
        if (data.offsetKw[t] > 0 && data.hotWaterKw[t] == 0 && !Double.isNaN(data.heatingKw[t])) {
          tried[data.features.hour(t)] += weights[t];
          ran[data.features.hour(t)] += data.heatingKw[t] > OFF_SHARE * highestKw ? weights[t] : 0;
        }
      }
      return new Extremes(
          kw[0] < OFF_SHARE * highestKw ? Math.max(kw[0], 0) : 0,
          highestKw,
          IntStream.range(0, 24)
              .filter(hour -> tried[hour] > MIN_TRIED_SLOTS && ran[hour] < RAN_SHARE * tried[hour])
              .boxed()
              .collect(Collectors.toSet()));
    }
  }

  PowerRange(
      Building building, Extremes extremes, PowerBaseline baseline, WeatherFeatures features) {
    this.building = building;
    this.extremes = extremes;
    this.heatingKw = baseline.heatingKw(features);
    this.hotWaterKw = new double[features.size];
    this.ceilingKw = new double[features.size];
    for (int t = 0; t < features.size; t++) {
      heatingKw[t] = Math.max(heatingKw[t], extremes.standbyKw);
      double aboveStandbyKw = heatingKw[t] - extremes.standbyKw;
      double inferredKw =
          aboveStandbyKw > 0
              ? Math.min(baseline.inferredHotWaterKw(features, t), aboveStandbyKw)
              : 0;
      heatingKw[t] -= inferredKw;
      hotWaterKw[t] = baseline.hotWaterKw(features, t) + inferredKw;
      ceilingKw[t] =
          extremes.timerOffHours.contains(features.hour(t))
              ? 0
              : Math.max(mostKw() - baselineKw(t), 0);
    }
  }

  double baselineKw(int t) {
    return heatingKw[t] + hotWaterKw[t];
  }

  /** The offset with the heating off. */
  double floorKw(int t, Response.Device device) {
    return extremes.standbyKw - heatingKw[t] - (1 - device.hotWaterShare()) * hotWaterKw[t];
  }

  /**
   * The largest offset that the home's own controller makes. It makes none while a timer has it
   * off, or has it make hot water.
   */
  double reboundKw(int t) {
    double roomKw = ceilingKw(t);
    double behindKw = (CATCHING_UP - 1) * (heatingKw[t] - extremes.standbyKw);
    return building.kind() == Building.Kind.HOUSE && behindKw < roomKw ? behindKw : roomKw;
  }

  /** The largest offset that it can be made to give. */
  double ceilingKw(int t) {
    return ceilingKw[t];
  }

  /** The offset under the home's own controller. */
  double freeKw(int t, Charge charge, Response.Device device) {
    return device.dynamics().offsetKw(charge, 0, floorKw(t, device), reboundKw(t));
  }

  /**
   * The offset that steering caused in a recorded slot: as measured while it steered, and
   * afterwards as the model has it, since there the meter cannot tell it from an error of the
   * baseline.
   */
  double causedKw(TrainingData data, int t, Charge charge, Response.Device device) {
    if (data.steered[t]) {
      double measuredKw = data.meterKw(t) - baselineKw(t);
      return Double.isNaN(measuredKw) ? data.offsetKw[t] : measuredKw;
    }
    return Double.isNaN(heatingKw[t]) ? 0 : freeKw(t, charge, device);
  }

  double highestKw() {
    return extremes.highestKw;
  }

  /** A controller that is only nudged is not expected to do what it has never done. */
  private double mostKw() {
    return building.up() == Actuator.POWER ? building.maxPowerKw() : extremes.highestKw;
  }
}
