package io.flexpool.agent.control;

import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.learning.Baseline;

/**
 * What an agent expects of its building at one control cycle.
 *
 * @param heating the baseline without hot water
 * @param hotWaterKw the part of the present baseline that makes hot water
 * @param minC the lowest reading from which the room, if released now, stays in its band
 * @param maxC the highest such reading
 */
public record Expectation(Baseline heating, double hotWaterKw, double minC, double maxC) {
  /** For a room of which nothing is foreseen. */
  public static Expectation of(Baseline heating, ComfortBand band) {
    return new Expectation(heating, 0, band.minC(), band.maxC());
  }
}
