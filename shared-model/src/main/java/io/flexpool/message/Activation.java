package io.flexpool.message;

import io.flexpool.flexibility.Envelope;
import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.time.Instant;

/** Offsets for consecutive slots, with the offered baseline that they count from. */
public record Activation(Instant start, SlotValues offsetsKw, SlotValues baselineKw) {
  public Activation {
    Slots.requireStart("start", start);
    Checks.length("offsets_kw", offsetsKw.size(), 1, Envelope.MAX_DURATION_SLOTS);
    offsetsKw.requireWithin("offsets_kw", -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    baselineKw
        .requireSize("baseline_kw", offsetsKw.size())
        .requireWithin("baseline_kw", -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
  }

  public Instant end() {
    return Slots.plus(start, offsetsKw.size());
  }

  public boolean covers(Instant time) {
    return !time.isBefore(start) && time.isBefore(end());
  }

  public double offsetKwAt(Instant time) {
    return offsetsKw.get(Slots.index(start, time));
  }

  public double baselineKwAt(Instant time) {
    return baselineKw.get(Slots.index(start, time));
  }

  /**
   * Whether {@code time} is in a lead: a first phase that is followed by a larger one the other
   * way.
   */
  public boolean leadsAt(Instant time) {
    double sign = Math.signum(offsetsKw.get(0));
    int slot = 0;
    double balanceKw = 0;
    for (; sign * offsetsKw.getOrMissing(slot) > 0; slot++) {
      balanceKw += sign * offsetsKw.get(slot);
    }
    boolean inFirstPhase = covers(time) && time.isBefore(Slots.plus(start, slot));
    for (; sign * offsetsKw.getOrMissing(slot) < 0; slot++) {
      balanceKw += sign * offsetsKw.get(slot);
    }
    return inFirstPhase && balanceKw < 0;
  }
}
