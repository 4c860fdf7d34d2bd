package io.flexpool.agent.offering;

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
    int recoverySlots = Math.min(holdSlots + responses.settlingSlots(), Offer.MAX_RECOVERY_SLOTS);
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
    double down = building.canLower() ? trust.down() : 0;
    double up = building.canRaise() ? trust.up() : 0;

    EnvelopeFormula formula =
        new EnvelopeFormula(
            responses.upAt(terms.risk()),
            responses.downAt(terms.risk()),
            building.minPowerKw(),
            building.maxPowerKw(),
            TRUSTED_LEAK * model.holdingKw());
    List<Envelope> envelopes =
        terms.durationsSlots().stream()
            .map(slots -> scaled(formula.envelope(powerKw, state, day.slots(), slots), down, up))
            .toList();
    ShiftDesigner designer =
        new ShiftDesigner(building, model, terms.risk(), reboundShare, powerKw, state, day.slots());
    int leadSlots = Math.min(down, up) > 0 ? terms.leadSlots() : 0;
    List<Shift> shifts = new ArrayList<>();
    for (int slots : terms.shiftSlots()) {
      shifts.addAll(designer.design(-1, slots, leadSlots, down));
      shifts.addAll(designer.design(1, slots, leadSlots, up));
    }
    return new Offer(
        day,
        now,
        terms.risk(),
        recoverySlots,
        terms.maxActivations(),
        new Flexibility(asset, powerKw.window(0, day.slots()), envelopes, shifts));
  }

  private static Envelope scaled(Envelope envelope, double down, double up) {
    return new Envelope(
        envelope.durationSlots(),
        envelope.downKw().map(kw -> -EnvelopeFormula.wholeWatts(-kw * down)),
        envelope.upKw().map(kw -> EnvelopeFormula.wholeWatts(kw * up)));
  }
}
