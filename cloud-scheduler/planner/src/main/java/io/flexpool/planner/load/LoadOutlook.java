package io.flexpool.planner.load;

import io.flexpool.series.SlotValues;
import java.util.stream.IntStream;

/**
 * What is known of a load for one day: that of a pool's grid, or of a station.
 *
 * @param forecast without the pool's steering
 * @param homesKw the pool's part of it
 * @param current whether readings are coming in, so that feedback can make up for its errors
 */
public record LoadOutlook(GridForecast forecast, SlotValues homesKw, Peaks peaks, boolean current) {
  /** A plan keeps so many standard errors from a level that must not be passed. */
  private static final double MARGIN_ERRORS = 0.5;

  /** The same while no feedback can step in. */
  private static final double BLIND_MARGIN_ERRORS = 2;

  public double marginErrors() {
    return current ? MARGIN_ERRORS : BLIND_MARGIN_ERRORS;
  }

  /** The slot in which the forecast is highest. */
  int peakSlot() {
    SlotValues kw = forecast.kw();
    return IntStream.range(0, kw.size())
        .reduce((best, t) -> kw.get(t) > kw.get(best) ? t : best)
        .orElseThrow();
  }
}
