package io.flexpool.message;

import io.flexpool.flexibility.Envelope;
import io.flexpool.input.Checks;
import io.flexpool.time.Slots;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One slot as the gateway saw it. Indoor temperature stays in the building.
 *
 * @param powerKw mean measured power, or NaN
 * @param offsetKw mean offset that the gateway applied, which its guard may have cut short
 * @param minutesOutsideComfort NaN without an indoor reading
 * @param stopReason why an activation that covers this slot was not followed to the end
 */
public record SlotReport(
    Instant start,
    double powerKw,
    double offsetKw,
    double minutesOutsideComfort,
    @Nullable String stopReason) {
  public SlotReport {
    Slots.requireStart("start", start);
    Checks.withinOrMissing("power_kw", powerKw, -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    Checks.within("offset_kw", offsetKw, -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    Checks.withinOrMissing("minutes_outside_comfort", minutesOutsideComfort, 0, 15);
    // A word, not an enum: a newer gateway may give reasons that this scheduler has not heard of.
    if (stopReason != null) {
      Checks.id("stop_reason", stopReason);
    }
  }
}
