package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import java.util.List;

/** One asset's baseline for a day, and its envelopes against it, one per duration. */
public record Flexibility(String asset, SlotValues baselineKw, List<Envelope> envelopes) {
  public static final int MAX_ENVELOPES = 8;

  public Flexibility {
    envelopes = List.copyOf(envelopes);
    baselineKw.requireWithin("baseline_kw", -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    Checks.length("envelopes", envelopes.size(), 1, MAX_ENVELOPES);
    for (int i = 0; i < envelopes.size(); i++) {
      envelopes.get(i).downKw().requireSize("envelopes[" + i + "]: down_kw", baselineKw.size());
    }
    Checks.require(
        envelopes.stream().mapToInt(Envelope::durationSlots).distinct().count() == envelopes.size(),
        "envelopes holds one duration_slots twice");
  }

  public int slots() {
    return baselineKw.size();
  }

  /** The same, for an asset that is free only from {@code firstSlot} until {@code endSlot}. */
  public Flexibility between(int firstSlot, int endSlot) {
    return new Flexibility(
        asset, baselineKw, envelopes.stream().map(e -> e.between(firstSlot, endSlot)).toList());
  }
}
