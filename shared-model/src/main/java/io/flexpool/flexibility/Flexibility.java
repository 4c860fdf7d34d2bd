package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One asset's baseline for a day and what it offers against it: envelopes, one per duration;
 * shifts, which also say what comes before and after; and its store, if it has learned one.
 */
public record Flexibility(
    String asset,
    SlotValues baselineKw,
    List<Envelope> envelopes,
    List<Shift> shifts,
    @Nullable Store store) {
  public static final int MAX_ENVELOPES = 8;

  public Flexibility {
    envelopes = List.copyOf(envelopes);
    shifts = List.copyOf(shifts);
    baselineKw.requireWithin("baseline_kw", -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    Checks.length("envelopes", envelopes.size(), 1, MAX_ENVELOPES);
    Checks.length("shifts", shifts.size(), 0, Shift.MAX_PER_OFFER);
    for (int i = 0; i < envelopes.size(); i++) {
      envelopes.get(i).downKw().requireSize("envelopes[" + i + "]: down_kw", baselineKw.size());
    }
    for (int i = 0; i < shifts.size(); i++) {
      shifts.get(i).kw().requireSize("shifts[" + i + "]: kw", baselineKw.size());
    }
    Checks.require(
        envelopes.stream().mapToInt(Envelope::durationSlots).distinct().count() == envelopes.size(),
        "envelopes holds one duration_slots twice");
    if (store != null) {
      store.reboundKw().requireSize("store: rebound_kw", baselineKw.size());
    }
  }

  public Flexibility(
      String asset, SlotValues baselineKw, List<Envelope> envelopes, List<Shift> shifts) {
    this(asset, baselineKw, envelopes, shifts, null);
  }

  public Flexibility(String asset, SlotValues baselineKw, List<Envelope> envelopes) {
    this(asset, baselineKw, envelopes, List.of());
  }

  public int slots() {
    return baselineKw.size();
  }

  /** The same, for an asset that is free only from {@code firstSlot} until {@code endSlot}. */
  public Flexibility between(int firstSlot, int endSlot) {
    if (firstSlot <= 0 && endSlot >= slots()) {
      return this;
    }
    return new Flexibility(
        asset,
        baselineKw,
        envelopes.stream().map(e -> e.between(firstSlot, endSlot)).toList(),
        shifts.stream().map(shift -> shift.between(firstSlot, endSlot)).toList(),
        store == null ? null : store.between(firstSlot, endSlot, baselineKw));
  }
}
