package io.flexpool.agent.internal.paper;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.internal.offering.EnvelopeDesigner;
import io.flexpool.agent.internal.offering.Recovery;
import io.flexpool.agent.internal.offering.StepResponse;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.agent.learning.Responses;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.agent.offering.Leeway;
import io.flexpool.agent.offering.Trust;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;

/** Offers a building as the paper's storage model has it. */
public record PaperOffers(EnvelopeDesigner designer) {
  /** The baseline for a day and past its end. The weather must cover the day. */
  public static Baseline baselineFor(StorageModel model, Weather weather, LocalDay day) {
    weather.requireCovers(day);
    return model
        .baseline()
        .predict(Forecast.around(day, weather))
        .window(day.start(), day.slots() + Forecast.MARGIN_SLOTS);
  }

  /** For a device that takes any power, in a band that never changes. */
  public static Leeway leeway(
      SlotValues baselineKw, SlotValues state, double minPowerKw, double maxPowerKw) {
    return new Leeway(
        baselineKw,
        state,
        state.map(f -> 1 - f),
        baselineKw.map(kw -> kw - minPowerKw),
        baselineKw.map(kw -> maxPowerKw - kw));
  }

  /**
   * {@code deviation} is how far the measured state is from the baseline's now. It is expected to
   * fade.
   */
  public Offer offer(
      StorageModel model,
      Trust trust,
      Baseline baseline,
      LocalDay day,
      Instant now,
      double deviation) {
    StepResponse response = stepResponse(model.responses(), model.holdingKw());
    int recoverySlots = designer.recoverySlots(response.recovery());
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
    Building building = designer.building();
    return designer.offer(
        response,
        trust,
        leeway(powerKw, state, building.minPowerKw(), building.maxPowerKw()),
        day,
        now);
  }

  /** What the paper's samples say at the offer's risk level. */
  public StepResponse stepResponse(Responses samples, double holdingKw) {
    double risk = designer.terms().risk();
    return new StepResponse(
        new StepResponse.Gain(samples.downAt(1), samples.downAt(risk)),
        new StepResponse.Gain(samples.upAt(1), samples.upAt(risk)),
        holdingKw,
        new Recovery(samples.recoveredShare(1)));
  }
}
