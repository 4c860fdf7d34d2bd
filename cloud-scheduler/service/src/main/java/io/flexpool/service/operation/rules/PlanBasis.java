package io.flexpool.service.operation.rules;

import java.time.Instant;

/**
 * What a day was last planned from, besides its requests. The day is planned again when that no
 * longer holds.
 *
 * @param usableOffers those of gateways that could be counted on
 * @param halted whether a stop has taken the plan's activations since
 * @param revisedSlot the slot in which it was last revised, and {@code revisedOffers} the progress
 *     of the offers then
 * @param stations the digest of the stations, and {@code tariffs} that of the tariffs
 */
public record PlanBasis(
    Instant plannedAt,
    Trigger trigger,
    int usableOffers,
    double confidence,
    double controlPercent,
    boolean halted,
    Instant revisedSlot,
    int revisedOffers,
    String stations,
    String tariffs) {
  PlanBasis revised(Instant slot, int offers) {
    return new PlanBasis(
        plannedAt,
        trigger,
        usableOffers,
        confidence,
        controlPercent,
        halted,
        slot,
        offers,
        stations,
        tariffs);
  }

  /**
   * Activations were taken from the plan, so it is to be revised at once or, after a stop, made
   * anew.
   */
  PlanBasis disturbed(boolean byStop) {
    return new PlanBasis(
        plannedAt,
        trigger,
        usableOffers,
        confidence,
        controlPercent,
        halted || byStop,
        Instant.EPOCH,
        revisedOffers,
        stations,
        tariffs);
  }
}
