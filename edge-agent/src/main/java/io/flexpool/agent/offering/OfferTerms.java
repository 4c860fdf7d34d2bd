package io.flexpool.agent.offering;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.input.Checks;
import io.flexpool.message.Offer;
import io.flexpool.time.Slots;
import java.util.List;

/**
 * What to offer.
 *
 * @param risk near 0 plans for the worst response seen, 1 for the mean response
 * @param durationsSlots of the envelopes
 * @param shiftSlots the durations of the shifts
 * @param leadSlots how long a shift may pre-heat or pre-cool; 0 for never
 * @param maxActivations the owner's limit for a day
 * @param store whether to offer the building as a store, in which the planner chooses the course
 */
public record OfferTerms(
    double risk,
    List<Integer> durationsSlots,
    List<Integer> shiftSlots,
    int leadSlots,
    int maxActivations,
    boolean store) {
  public static final OfferTerms DEFAULT =
      new OfferTerms(0.5, List.of(12), List.of(6, 14, 26, 44), 16, 2, true);

  public OfferTerms {
    durationsSlots = durationsSlots.stream().distinct().sorted().toList();
    shiftSlots = shiftSlots.stream().distinct().sorted().toList();
    Offer.requireRisk("risk", risk);
    Checks.length("the list of durations", durationsSlots.size(), 1, Flexibility.MAX_ENVELOPES);
    Checks.length("the list of shifts' durations", shiftSlots.size(), 0, Shift.MAX_PER_OFFER / 4);
    durationsSlots.forEach(
        slots -> Checks.within("a duration in slots", slots, 1, Envelope.MAX_DURATION_SLOTS));
    shiftSlots.forEach(slots -> Checks.within("a shift's duration in slots", slots, 1, 56));
    Checks.within("the lead in slots", leadSlots, 0, 32);
    Checks.within("the activations per day", maxActivations, 1, Offer.MAX_ACTIVATIONS);
  }

  /** Envelopes and shifts, but no store. */
  public OfferTerms(
      double risk,
      List<Integer> durationsSlots,
      List<Integer> shiftSlots,
      int leadSlots,
      int maxActivations) {
    this(risk, durationsSlots, shiftSlots, leadSlots, maxActivations, false);
  }

  /** Envelopes alone, for one activation a day, as in the paper. */
  public OfferTerms(double risk, List<Integer> durationsSlots) {
    this(risk, durationsSlots, List.of(), 0, 1);
  }

  public OfferTerms withRisk(double other) {
    return new OfferTerms(other, durationsSlots, shiftSlots, leadSlots, maxActivations, store);
  }

  /** A duration in hours as a number of slots. */
  public static int slotsOf(String field, double hours) {
    double slots = Checks.within(field, hours, Slots.HOURS, 24) * Slots.PER_HOUR;
    Checks.require(slots == Math.rint(slots), field + " must be a multiple of 0.25");
    return (int) slots;
  }
}
