package io.flexpool.planner.diary;

import io.flexpool.series.SlotValues;
import java.util.Map;

/** What a pool's meters have shown on one day: for each asset, its power by slot, or NaN. */
public record Metering(Map<String, SlotValues> powerKw) {
  public double kw(String asset, int slot) {
    SlotValues kw = powerKw.get(asset);
    return kw == null ? Double.NaN : kw.getOrMissing(slot);
  }
}
