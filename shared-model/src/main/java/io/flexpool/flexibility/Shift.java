package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import java.util.function.IntPredicate;

/**
 * An activation with its side effects. With its main phase from slot {@code l}, an asset gives any
 * one share of {@code kw[l]} for {@code durationSlots}. It goes the other way by {@code leadShare}
 * of that in the slots before, and by {@code reboundShare} of it in the slots after.
 */
public record Shift(
    int leadSlots,
    double leadShare,
    int durationSlots,
    int reboundSlots,
    double reboundShare,
    SlotValues kw) {
  public static final int MAX_PER_OFFER = 24;

  public Shift {
    Checks.within("duration_slots", durationSlots, 1, Envelope.MAX_DURATION_SLOTS);
    Checks.within("lead_slots", leadSlots, 0, Envelope.MAX_DURATION_SLOTS - durationSlots);
    Checks.within(
        "rebound_slots", reboundSlots, 0, Envelope.MAX_DURATION_SLOTS - durationSlots - leadSlots);
    Checks.within("lead_share", leadShare, 0, 10);
    Checks.within("rebound_share", reboundShare, 0, 10);
    kw.requireWithin("kw", -Envelope.MAX_ASSET_KW / 10, Envelope.MAX_ASSET_KW / 10);
  }

  /** The offsets from the first slot of the lead on, until the day's end at most. */
  public SlotValues offsetsKw(int mainStart, double mainKw) {
    int slots = leadSlots + Math.min(durationSlots + reboundSlots, kw.size() - mainStart);
    return SlotValues.generate(
        slots,
        i ->
            mainKw
                * (i < leadSlots ? -leadShare : i < leadSlots + durationSlots ? 1 : -reboundShare));
  }

  /** Offers nothing that would begin before {@code firstSlot} or run into {@code endSlot}. */
  public Shift between(int firstSlot, int endSlot) {
    IntPredicate open =
        l ->
            l - leadSlots >= Math.max(firstSlot, 0)
                && Math.min(l + durationSlots + reboundSlots, kw.size()) <= endSlot;
    return new Shift(
        leadSlots,
        leadShare,
        durationSlots,
        reboundSlots,
        reboundShare,
        SlotValues.generate(kw.size(), l -> open.test(l) ? kw.get(l) : 0));
  }
}
