package io.flexpool.planner.load;

import io.flexpool.input.Checks;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** A load from a time until the next reading. */
public record LoadReading(Instant time, double kw) {
  public LoadReading {
    time = Slots.requirePlausible("time", time).truncatedTo(ChronoUnit.SECONDS);
    Checks.within("kw", kw, -1e8, 1e8);
  }
}
