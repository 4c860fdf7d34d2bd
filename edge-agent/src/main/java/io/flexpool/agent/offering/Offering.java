package io.flexpool.agent.offering;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.agent.learning.Responses;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;

/**
 * Makes a building's offers.
 *
 * @param holdSlots how long the gateway may hold back the rebound after an activation
 */
public record Offering(String asset, Building building, OfferTerms terms, int holdSlots) {
  /** The offer for a day. The weather must cover the day, and should reach past both its ends. */
  public Offer offer(StorageModel model, Trust trust, Weather weather, LocalDay day, Instant now) {
    weather.requireCovers(day);
    Baseline baseline =
        model
            .baseline()
            .predict(Forecast.around(day, weather))
            .window(day.start(), day.slots() + Forecast.MARGIN_SLOTS);
    SlotValues powerKw = baseline.powerKw().values().map(kw -> Math.floor(kw * 1000) / 1000);
    Responses responses = model.responses();
    EnvelopeFormula formula =
        new EnvelopeFormula(
            responses.upAt(terms.risk()), responses.downAt(terms.risk()), building.maxPowerKw());
    List<Envelope> envelopes =
        terms.durationsSlots().stream()
            .map(slots -> formula.envelope(powerKw, baseline.state().values(), day.slots(), slots))
            .map(
                envelope ->
                    scaled(
                        envelope,
                        building.canLower() ? trust.down() : 0,
                        building.canRaise() ? trust.up() : 0))
            .toList();
    return new Offer(
        day,
        now,
        terms.risk(),
        Math.min(holdSlots + responses.settlingSlots(), Offer.MAX_RECOVERY_SLOTS),
        new Flexibility(asset, powerKw.window(0, day.slots()), envelopes));
  }

  private static Envelope scaled(Envelope envelope, double down, double up) {
    return new Envelope(
        envelope.durationSlots(),
        envelope.downKw().map(kw -> -EnvelopeFormula.wholeWatts(-kw * down)),
        envelope.upKw().map(kw -> EnvelopeFormula.wholeWatts(kw * up)));
  }
}
