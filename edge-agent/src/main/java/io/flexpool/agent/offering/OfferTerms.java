package io.flexpool.agent.offering;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.input.Checks;
import io.flexpool.message.Offer;
import io.flexpool.time.Slots;
import java.util.List;

/**
 * What to offer.
 *
 * @param risk near 0 plans for the worst response seen, 1 for the mean response
 */
public record OfferTerms(double risk, List<Integer> durationsSlots) {
  public static final OfferTerms DEFAULT = new OfferTerms(0.5, List.of(3 * Slots.PER_HOUR));

  public OfferTerms {
    durationsSlots = durationsSlots.stream().distinct().sorted().toList();
    Offer.requireRisk("risk", risk);
    Checks.length("the list of durations", durationsSlots.size(), 1, Flexibility.MAX_ENVELOPES);
    durationsSlots.forEach(
        slots -> Checks.within("a duration in slots", slots, 1, Envelope.MAX_DURATION_SLOTS));
  }

  /** A duration in hours as a number of slots. */
  public static int slotsOf(String field, double hours) {
    double slots = Checks.within(field, hours, Slots.HOURS, 24) * Slots.PER_HOUR;
    Checks.require(slots == Math.rint(slots), field + " must be a multiple of 0.25");
    return (int) slots;
  }
}
