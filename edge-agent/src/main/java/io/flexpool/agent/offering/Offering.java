package io.flexpool.agent.offering;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.agent.learning.Responses;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Makes a building's offers.
 *
 * @param reboundShare the limit on the rebound, as a share of the baseline
 * @param holdSlots how long the gateway may hold back the rebound after an activation
 */
public record Offering(
    String asset, Building building, OfferTerms terms, double reboundShare, int holdSlots) {
  /**
   * Unlike shifts, envelopes keep no margin to the band and no reserve, so they count on half the
   * leak.
   */
  private static final double TRUSTED_LEAK = 0.5;

  /** The baseline for a day and past its end. The weather must cover the day. */
  public static Baseline baselineFor(StorageModel model, Weather weather, LocalDay day) {
    weather.requireCovers(day);
    return model
        .baseline()
        .predict(Forecast.around(day, weather))
        .window(day.start(), day.slots() + Forecast.MARGIN_SLOTS);
  }

  /**
   * The offer for a day.
   *
   * @param deviation how far the measured state is from the baseline's now; it is expected to fade
   */
  public Offer offer(
      StorageModel model,
      Trust trust,
      Baseline baseline,
      LocalDay day,
      Instant now,
      double deviation) {
    Responses responses = model.responses();
    int recoverySlots = recoverySlots(responses);
    int elapsed = Slots.index(day.start(), now);
    SlotValues f = baseline.state().values();
    SlotValues state =
        SlotValues.generate(
            f.size(),
            t ->
                f.get(t)
                    + deviation
                        * Math.max(0, Math.min(1 - (t - elapsed) / (recoverySlots + 1.0), 1)));
    SlotValues powerKw = baseline.powerKw().values().map(kw -> Math.floor(kw * 1000) / 1000);
    return offer(
        responses,
        model.holdingKw(),
        trust,
        Leeway.of(powerKw, state, building.minPowerKw(), building.maxPowerKw()),
        day,
        now);
  }

  /**
   * The envelopes and shifts within a leeway.
   *
   * @param holdingKw the power that holds the state one unit away from the baseline's
   */
  public Offer offer(
      Responses responses,
      double holdingKw,
      Trust trust,
      Leeway leeway,
      LocalDay day,
      Instant now) {
    double down = building.canLower() ? trust.down() : 0;
    double up = building.canRaise() ? trust.up() : 0;

    EnvelopeFormula formula =
        new EnvelopeFormula(
            responses.upAt(terms.risk()),
            responses.downAt(terms.risk()),
            building.minPowerKw(),
            building.maxPowerKw(),
            TRUSTED_LEAK * holdingKw);
    List<Envelope> envelopes =
        terms.durationsSlots().stream()
            .map(
                slots ->
                    scaled(
                        formula.envelope(leeway, day.slots(), slots),
                        down,
                        up,
                        t -> reachKw(leeway, t, slots, responses)))
            .toList();
    ShiftDesigner designer =
        new ShiftDesigner(
            building, responses, holdingKw, terms.risk(), reboundShare, leeway, day.slots());
    int leadSlots = Math.min(down, up) > 0 ? terms.leadSlots() : 0;
    List<Shift> shifts = new ArrayList<>();
    int longestDown =
        building.down() == Actuator.BLOCK ? Actuator.MAX_BLOCK_SLOTS : Integer.MAX_VALUE;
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
        recoverySlots(responses),
        terms.maxActivations(),
        new Flexibility(asset, leeway.baselineKw().window(0, day.slots()), envelopes, shifts));
  }

  private int recoverySlots(Responses responses) {
    return Math.min(holdSlots + responses.settlingSlots(), Offer.MAX_RECOVERY_SLOTS);
  }

  /** How much less the device can draw over an envelope. After a block, it rebounds within it. */
  private double reachKw(Leeway leeway, int start, int slots, Responses responses) {
    double downKw = leeway.powerKw(-1, start);
    int after = slots - Actuator.MAX_BLOCK_SLOTS;
    if (building.down() != Actuator.BLOCK || after <= 0) {
      return downKw;
    }
    double blockedKw = Actuator.MAX_BLOCK_SLOTS * downKw;
    double reboundKw = blockedKw * responses.recoveredShare(after);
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
