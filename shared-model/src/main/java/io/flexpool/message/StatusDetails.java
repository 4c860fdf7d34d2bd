package io.flexpool.message;

import io.flexpool.input.Checks;
import io.flexpool.time.Slots;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What only a gateway that takes {@link Management} says in its status.
 *
 * @param optedOutUntil null without an opt-out, or if a switch holds it
 * @param revision of the last management message that it has had since its start; 0 for none
 * @param terms null if they cannot be changed from afar
 * @param hasPage whether its household has a page, on which to agree to a change
 * @param login null if it cannot renew its login
 */
public record StatusDetails(
    @Nullable Instant optedOutUntil,
    long revision,
    @Nullable TermsStatus terms,
    boolean hasPage,
    @Nullable LoginStatus login) {
  public StatusDetails {
    Checks.require(revision >= 0, "revision must not be negative");
    if (optedOutUntil != null) {
      Slots.requirePlausible("opted_out_until", optedOutUntil);
    }
  }
}
