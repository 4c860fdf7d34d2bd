package io.flexpool.message;

import io.flexpool.flexibility.Envelope;
import io.flexpool.input.Checks;
import io.flexpool.time.Slots;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One slot as the gateway saw it. Indoor temperature stays in the building.
 *
 * @param powerKw mean power at the meter, or NaN
 * @param offsetKw mean offset that the gateway applied, which its guard may have cut short
 * @param minutesOutsideComfort NaN without an indoor reading
 * @param stopReason why an activation that covers this slot was not followed to the end
 * @param hotWaterKw the part of the power that made hot water; NaN if the gateway cannot tell
 * @param gridLimit what the grid operator imposed in this slot, if anything
 * @param feedbackMinutes for how long {@link Feedback} lowered the heat pump
 */
public record SlotReport(
    Instant start,
    double powerKw,
    double offsetKw,
    double minutesOutsideComfort,
    @Nullable String stopReason,
    double hotWaterKw,
    @Nullable GridLimit gridLimit,
    double feedbackMinutes) {
  public SlotReport {
    Slots.requireStart("start", start);
    Checks.withinOrMissing("power_kw", powerKw, -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    Checks.within("offset_kw", offsetKw, -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    Checks.withinOrMissing(
        "hot_water_kw", hotWaterKw, -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    Checks.withinOrMissing("minutes_outside_comfort", minutesOutsideComfort, 0, 15);
    Checks.within("feedback_minutes", feedbackMinutes, 0, 15);
    Checks.require(
        gridLimit == null
            || (!gridLimit.from().isBefore(start)
                && !gridLimit.until().isAfter(Slots.plus(start, 1))),
        "grid_limit must lie within its slot");
    // A word, not an enum: a newer gateway may give reasons that this scheduler has not heard of.
    if (stopReason != null) {
      Checks.id("stop_reason", stopReason);
    }
  }

  public SlotReport(
      Instant start,
      double powerKw,
      double offsetKw,
      double minutesOutsideComfort,
      @Nullable String stopReason) {
    this(start, powerKw, offsetKw, minutesOutsideComfort, stopReason, Double.NaN);
  }

  public SlotReport(
      Instant start,
      double powerKw,
      double offsetKw,
      double minutesOutsideComfort,
      @Nullable String stopReason,
      double hotWaterKw) {
    this(start, powerKw, offsetKw, minutesOutsideComfort, stopReason, hotWaterKw, null);
  }

  public SlotReport(
      Instant start,
      double powerKw,
      double offsetKw,
      double minutesOutsideComfort,
      @Nullable String stopReason,
      double hotWaterKw,
      @Nullable GridLimit gridLimit) {
    this(start, powerKw, offsetKw, minutesOutsideComfort, stopReason, hotWaterKw, gridLimit, 0);
  }
}
