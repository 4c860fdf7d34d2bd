package io.flexpool.planner.load;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import java.time.Instant;
import java.util.function.IntToDoubleFunction;

/**
 * A load's past by slot, with the pool's part in it.
 *
 * @param measuredKw with the slots missing that cannot be believed
 */
public record LoadRecord(Instant start, SlotValues measuredKw, PoolPart part) {
  public LoadRecord {
    part.reports().requireSize("the pool's part", measuredKw.size());
  }

  public Series measured() {
    return new Series(start, measuredKw);
  }

  /** What the load would have been, had each home that was steered drawn its baseline. */
  public Series unsteeredKw() {
    return series(
        t ->
            measuredKw.get(t)
                - (Double.isNaN(part.effectKw().get(t)) ? 0 : part.effectKw().get(t)));
  }

  Series series(IntToDoubleFunction value) {
    return new Series(start, SlotValues.generate(measuredKw.size(), value));
  }
}
