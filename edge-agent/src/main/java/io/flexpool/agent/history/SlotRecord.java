package io.flexpool.agent.history;

import io.flexpool.time.Slots;
import java.time.Instant;

/**
 * One slot. Any number may be missing (NaN).
 *
 * @param indoorC at the slot's start; the other numbers are means over the slot
 * @param powerKw for space heating
 * @param expectedKw the baseline at the meter, as it was predicted beforehand
 * @param steered whether anything but the heat pump's own controller had a say
 * @param hotWaterKw the rest of the power at the meter; NaN if the two cannot be told apart
 */
public record SlotRecord(
    Instant start,
    double indoorC,
    double outdoorC,
    double ghiWPerM2,
    double powerKw,
    double offsetKw,
    boolean steered,
    double expectedKw,
    double hotWaterKw,
    Operation operation) {
  /** What signals said of the slot, or of a part of it. */
  public enum Operation {
    NORMAL,
    COOLING,
    /** The grid operator blocked or dimmed the heat pump. Such a slot also counts as steered. */
    GRID_LIMITED
  }

  public SlotRecord {
    Slots.requireStart("start", start);
  }

  public SlotRecord(
      Instant start,
      double indoorC,
      double outdoorC,
      double ghiWPerM2,
      double powerKw,
      double offsetKw,
      boolean steered,
      double expectedKw) {
    this(start, indoorC, outdoorC, ghiWPerM2, powerKw, offsetKw, steered, expectedKw, Double.NaN);
  }

  public SlotRecord(
      Instant start,
      double indoorC,
      double outdoorC,
      double ghiWPerM2,
      double powerKw,
      double offsetKw,
      boolean steered,
      double expectedKw,
      double hotWaterKw) {
    this(
        start,
        indoorC,
        outdoorC,
        ghiWPerM2,
        powerKw,
        offsetKw,
        steered,
        expectedKw,
        hotWaterKw,
        Operation.NORMAL);
  }

  /** The power at the meter. */
  public double meterKw() {
    return Double.isNaN(hotWaterKw) ? powerKw : powerKw + hotWaterKw;
  }

  /** The same, with the baseline that would have been predicted for it. */
  public SlotRecord expecting(double baselineKw) {
    return new SlotRecord(
        start,
        indoorC,
        outdoorC,
        ghiWPerM2,
        powerKw,
        offsetKw,
        steered,
        baselineKw,
        hotWaterKw,
        operation);
  }

  static SlotRecord missing(Instant start) {
    return new SlotRecord(
        start, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0, false, Double.NaN);
  }

  /** The offset whose effect the meter can show: none, where the grid operator had a say too. */
  public double ownOffsetKw() {
    return operation == Operation.GRID_LIMITED ? 0 : offsetKw;
  }
}
