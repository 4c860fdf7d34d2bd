package io.flexpool.agent.internal.offering;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.offering.Leeway;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.agent.offering.Trust;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Makes a building's envelopes and shifts.
 *
 * @param reboundShare the limit on the rebound, as a share of the baseline
 * @param holdSlots how long the gateway may hold back the rebound after an activation
 */
public record EnvelopeDesigner(
    String asset, Building building, OfferTerms terms, double reboundShare, int holdSlots) {
  /**
   * Unlike shifts, envelopes keep no margin to the band and no reserve, so they count on half the
   * leak.
   */
  private static final double TRUSTED_LEAK = 0.5;

  /** The envelopes and shifts within a leeway. */
  public Offer offer(StepResponse response, Trust trust, Leeway leeway, LocalDay day, Instant now) {
    double down = building.canLower() ? trust.down() : 0;
    double up = building.canRaise() ? trust.up() : 0;

    EnvelopeFormula formula =
        new EnvelopeFormula(
            response.up().cautious(),
            response.down().cautious(),
            TRUSTED_LEAK * response.holdingKw());
    List<Envelope> envelopes =
        terms.durationsSlots().stream()
            .map(
                slots ->
                    scaled(
                        formula.envelope(leeway, day.slots(), slots),
                        down,
                        up,
                        t -> reachKw(leeway, t, slots, response.recovery())))
            .toList();
    ShiftDesigner designer =
        new ShiftDesigner(building, response, reboundShare, leeway, day.slots());
    int leadSlots = Math.min(down, up) > 0 ? terms.leadSlots() : 0;
    List<Shift> shifts = new ArrayList<>();
    int longestDown =
        building.down().isTimeLimited() ? Actuator.MAX_BLOCK_SLOTS : Integer.MAX_VALUE;
    int lastDown = 0;
    for (int slots : terms.shiftSlots()) {
      if (lastDown < longestDown) {
        lastDown = Math.min(slots, longestDown);
        shifts.addAll(designer.design(-1, lastDown, leadSlots, down));
      }
      shifts.addAll(designer.design(1, slots, Math.min(leadSlots, longestDown), up));
    }
    return new Offer(
        day,
        now,
        terms.risk(),
        recoverySlots(response.recovery()),
        terms.maxActivations(),
        new Flexibility(asset, leeway.baselineKw().window(0, day.slots()), envelopes, shifts));
  }

  /** The rest that the building needs after an activation. */
  public int recoverySlots(Recovery recovery) {
    return Math.min(holdSlots + recovery.settlingSlots(), Offer.MAX_RECOVERY_SLOTS);
  }

  /** How much less the device can draw over an envelope. After a block, it rebounds within it. */
  private double reachKw(Leeway leeway, int start, int slots, Recovery recovery) {
    double downKw = leeway.downKw().getOrMissing(start);
    int after = slots - Actuator.MAX_BLOCK_SLOTS;
    if (!building.down().isTimeLimited() || after <= 0) {
      return downKw;
    }
    double blockedKw = Actuator.MAX_BLOCK_SLOTS * downKw;
    double reboundKw = blockedKw * recovery.shareAfter(after);
    return (blockedKw - reboundKw) / slots;
  }

  private static Envelope scaled(
      Envelope envelope, double down, double up, IntToDoubleFunction reachKw) {
    SlotValues downKw = envelope.downKw();
    return new Envelope(
        envelope.durationSlots(),
        SlotValues.generate(
            downKw.size(),
            t ->
                -EnvelopeFormula.wholeWatts(
                    down * Math.min(-downKw.get(t), reachKw.applyAsDouble(t)))),
        envelope.upKw().map(kw -> EnvelopeFormula.wholeWatts(kw * up)));
  }
}
