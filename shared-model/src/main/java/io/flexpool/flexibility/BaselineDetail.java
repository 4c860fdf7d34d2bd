package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;

/**
 * What an offer says about its baseline besides its values.
 *
 * @param hotWaterKw the part of the baseline that makes hot water
 * @param errorKw the standard error of the baseline's mean over the hour around each slot, in known
 *     weather
 * @param kwPerK how much more the asset draws when it is 1 K colder than forecast
 */
public record BaselineDetail(SlotValues hotWaterKw, SlotValues errorKw, double kwPerK) {
  public BaselineDetail {
    hotWaterKw.requireWithin("hot_water_kw", 0, Envelope.MAX_ASSET_KW);
    errorKw
        .requireSize("error_kw", hotWaterKw.size())
        .requireWithin("error_kw", 0, Envelope.MAX_ASSET_KW);
    Checks.within("kw_per_k", kwPerK, 0, Envelope.MAX_ASSET_KW);
  }
}
