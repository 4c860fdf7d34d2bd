package io.flexpool.agent.internal.learner;

import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The offers for one day, which all count from the same baseline. */
public interface DayOffers {
  /** From the building's present state, and what it is still to do. */
  Offer offer(Instant now, List<Activation> booked);

  /** Whether the building is no longer where the last offer assumed it. */
  boolean hasDrifted(Instant now, List<Activation> booked);

  /** For keeping over a restart; null if the learner works it out again. */
  @Nullable OfferedBaseline baseline();
}
