package io.flexpool.simulator.house;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.function.UnaryOperator;

/** A home's measurements. Its power includes hot water. */
public record Recorded(
    String name, double maxPowerKw, Series indoorC, Series outdoorC, Series powerKw) {
  /** The same, so many slots later. */
  public Recorded shifted(int slots) {
    UnaryOperator<Series> later =
        series -> new Series(Slots.plus(series.start(), slots), series.values());
    return new Recorded(
        name, maxPowerKw, later.apply(indoorC), later.apply(outdoorC), later.apply(powerKw));
  }

  /** The mean power over the mean difference between room and outdoors. */
  double kwPerK() {
    double kw = 0;
    double k = 0;
    for (int t = 0; t < powerKw.size(); t++) {
      Instant time = Slots.plus(powerKw.start(), t);
      double differenceK = indoorC.at(time) - outdoorC.at(time);
      if (!Double.isNaN(differenceK + powerKw.at(time))) {
        kw += powerKw.at(time);
        k += Math.max(differenceK, 1);
      }
    }
    return k > 0 ? Math.max(kw / k, 0.005) : 0.05;
  }

  /** The outdoor temperature of a longer time, with each gap holding the last value before it. */
  Weather weather(Instant start, int slots) {
    double[] values = outdoorC.window(start, slots).values().toArray();
    double last =
        outdoorC.values().stream().filter(value -> !Double.isNaN(value)).findFirst().orElse(0);
    for (int t = 0; t < slots; t++) {
      last = Double.isNaN(values[t]) ? last : values[t];
      values[t] = last;
    }
    return Weather.withoutIrradiance(new Series(start, SlotValues.of(values)));
  }
}
