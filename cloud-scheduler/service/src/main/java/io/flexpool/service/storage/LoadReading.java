package io.flexpool.service.storage;

import io.flexpool.input.Checks;
import io.flexpool.time.Slots;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** The grid's load from a time until the next reading. */
@RegisterForReflection
public record LoadReading(Instant time, double kw) {
  public LoadReading {
    time = Slots.requirePlausible("time", time).truncatedTo(ChronoUnit.SECONDS);
    Checks.within("kw", kw, -1e8, 1e8);
  }
}
