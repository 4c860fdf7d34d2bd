package io.flexpool.agent.offering;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.internal.offering.EnvelopeDesigner;
import io.flexpool.agent.internal.paper.PaperOffers;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.agent.learning.Responses;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.message.Offer;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import java.time.Instant;

/**
 * Makes offers from the paper's storage model.
 *
 * @param reboundShare the limit on the rebound, as a share of the baseline
 * @param holdSlots how long the gateway may hold back the rebound after an activation
 * @deprecated An agent makes its own offers. For the paper's, give it a {@code PaperMethod}.
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester") // What it forwards to is internal.
public record Offering(
    String asset, Building building, OfferTerms terms, double reboundShare, int holdSlots) {
  /** The baseline for a day and past its end. The weather must cover the day. */
  public static Baseline baselineFor(StorageModel model, Weather weather, LocalDay day) {
    return PaperOffers.baselineFor(model, weather, day);
  }

  /** {@code deviation} is how far the measured state is from the baseline's now. */
  public Offer offer(
      StorageModel model,
      Trust trust,
      Baseline baseline,
      LocalDay day,
      Instant now,
      double deviation) {
    return new PaperOffers(designer()).offer(model, trust, baseline, day, now, deviation);
  }

  /** {@code holdingKw} holds the state one unit away from the baseline's. */
  public Offer offer(
      Responses responses,
      double holdingKw,
      Trust trust,
      Leeway leeway,
      LocalDay day,
      Instant now) {
    return designer()
        .offer(
            new PaperOffers(designer()).stepResponse(responses, holdingKw),
            trust,
            leeway,
            day,
            now);
  }

  private EnvelopeDesigner designer() {
    return new EnvelopeDesigner(asset, building, terms, reboundShare, holdSlots);
  }
}
