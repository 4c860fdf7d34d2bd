package io.flexpool.agent.history;

import io.flexpool.time.Slots;
import java.time.Instant;

/**
 * One slot. Any number may be missing (NaN).
 *
 * @param indoorC at the slot's start; the other numbers are means over the slot
 * @param powerKw for space heating
 * @param expectedKw the baseline as it was predicted beforehand
 * @param steered whether anything but the heat pump's own controller had a say
 */
public record SlotRecord(
    Instant start,
    double indoorC,
    double outdoorC,
    double ghiWPerM2,
    double powerKw,
    double offsetKw,
    boolean steered,
    double expectedKw) {
  public SlotRecord {
    Slots.requireStart("start", start);
  }

  static SlotRecord missing(Instant start) {
    return new SlotRecord(
        start, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0, false, Double.NaN);
  }
}
