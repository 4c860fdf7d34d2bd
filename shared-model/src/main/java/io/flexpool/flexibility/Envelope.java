package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.function.IntPredicate;

/**
 * The offsets an asset bears for one duration. Started in slot {@code l}, it gives anything from
 * {@code downKw[l]} to {@code upKw[l]} in each of {@code durationSlots} slots.
 */
public record Envelope(int durationSlots, SlotValues downKw, SlotValues upKw) {
  public static final int MAX_DURATION_SLOTS = 24 * Slots.PER_HOUR;

  /** The most that one asset may draw or offer. */
  public static final double MAX_ASSET_KW = 1e5;

  public Envelope {
    Checks.within("duration_slots", durationSlots, 1, MAX_DURATION_SLOTS);
    upKw.requireSize("up_kw", downKw.size());
    downKw.requireWithin("down_kw", -MAX_ASSET_KW, 0);
    upKw.requireWithin("up_kw", 0, MAX_ASSET_KW);
  }

  /** Offers nothing at starts before {@code firstSlot}, or that would run into {@code endSlot}. */
  public Envelope between(int firstSlot, int endSlot) {
    int slots = downKw.size();
    IntPredicate open = l -> l >= firstSlot && Math.min(l + durationSlots, slots) <= endSlot;
    return new Envelope(
        durationSlots,
        SlotValues.generate(slots, l -> open.test(l) ? downKw.get(l) : 0),
        SlotValues.generate(slots, l -> open.test(l) ? upKw.get(l) : 0));
  }
}
