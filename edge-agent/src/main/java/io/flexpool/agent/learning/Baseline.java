package io.flexpool.agent.learning;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import java.time.Instant;

/** The building under its own controller: mean power of each slot, and the state f at its start. */
public record Baseline(Series powerKw, Series state) {
  public static final Baseline UNKNOWN =
      new Baseline(
          new Series(Instant.EPOCH, SlotValues.of()), new Series(Instant.EPOCH, SlotValues.of()));

  public Baseline window(Instant from, int slots) {
    return new Baseline(powerKw.window(from, slots), state.window(from, slots));
  }
}
