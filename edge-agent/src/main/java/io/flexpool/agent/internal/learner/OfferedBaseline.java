package io.flexpool.agent.internal.learner;

import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.flexibility.Envelope;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;

/**
 * The baseline that all offers for a day count from.
 *
 * @param baselineKw runs past the day's end
 * @param resting whether the home is left alone on this day, so that it sees its own baseline again
 */
public record OfferedBaseline(SlotValues baselineKw, BaselineDetail detail, boolean resting) {
  public static OfferedBaseline read(JsonObject json, LocalDay day) {
    SlotValues baselineKw = json.values("baseline_kw");
    baselineKw
        .window(0, day.slots())
        .requireWithin("baseline_kw", -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    return new OfferedBaseline(
        baselineKw,
        new BaselineDetail(
            json.values("hot_water_kw").requireSize("hot_water_kw", day.slots()),
            json.values("error_kw"),
            json.number("kw_per_k")),
        json.flag("resting"));
  }

  public JsonBuilder write() {
    return new JsonBuilder()
        .put("baseline_kw", baselineKw)
        .put("hot_water_kw", detail.hotWaterKw())
        .put("error_kw", detail.errorKw())
        .put("kw_per_k", detail.kwPerK())
        .put("resting", resting);
  }
}
