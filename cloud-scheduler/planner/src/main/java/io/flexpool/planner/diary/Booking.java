package io.flexpool.planner.diary;

import io.flexpool.message.Activation;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Optional;

/**
 * An asset's activation.
 *
 * @param restedAt from then on, the asset's envelopes hold again
 * @param ceilingKw how far dispatch may raise its offsets of this sign; 0 for not at all
 */
public record Booking(String asset, Activation activation, Instant restedAt, double ceilingKw) {
  /** As a part of the plan of the day that begins at {@code dayStart}. */
  public Assignment toAssignment(Instant dayStart) {
    return new Assignment(asset, Slots.index(dayStart, activation.start()), activation.offsetsKw());
  }

  /** Without the slots from {@code from} on; empty if nothing is left. */
  public Optional<Booking> until(Instant from) {
    int kept = Math.min(Slots.index(activation.start(), from), activation.offsetsKw().size());
    return kept <= 0
        ? Optional.empty()
        : Optional.of(new Booking(asset, activation.head(kept), restedAt, 0));
  }
}
