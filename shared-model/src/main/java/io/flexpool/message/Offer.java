package io.flexpool.message;

import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A gateway's flexibility for a day. The latest {@code issuedAt} replaces earlier offers. After an
 * activation, the asset needs {@code recoverySlots} before any of its envelopes holds again. Its
 * owner allows {@code maxActivations} a day.
 */
public record Offer(
    LocalDay day,
    Instant issuedAt,
    double risk,
    int recoverySlots,
    int maxActivations,
    Flexibility flexibility,
    @Nullable BaselineDetail detail) {
  public static final int MAX_ACTIVATIONS = 6;
  public static final int MAX_RECOVERY_SLOTS = 24 * Slots.PER_HOUR;

  public Offer {
    Checks.id("asset", flexibility.asset());
    Slots.requirePlausible("issued_at", issuedAt);
    requireRisk("risk", risk);
    Checks.within("recovery_slots", recoverySlots, 0, MAX_RECOVERY_SLOTS);
    Checks.within("max_activations", maxActivations, 1, MAX_ACTIVATIONS);
    flexibility.baselineKw().requireSize("baseline_kw", day.slots());
    if (detail != null) {
      detail.hotWaterKw().requireSize("baseline: hot_water_kw", day.slots());
    }
  }

  /** With a baseline that says nothing about itself. */
  public Offer(
      LocalDay day,
      Instant issuedAt,
      double risk,
      int recoverySlots,
      int maxActivations,
      Flexibility flexibility) {
    this(day, issuedAt, risk, recoverySlots, maxActivations, flexibility, null);
  }

  /** For one activation a day. */
  public Offer(
      LocalDay day, Instant issuedAt, double risk, int recoverySlots, Flexibility flexibility) {
    this(day, issuedAt, risk, recoverySlots, 1, flexibility);
  }

  public Offer with(Flexibility other) {
    return new Offer(day, issuedAt, risk, recoverySlots, maxActivations, other, detail);
  }

  public String asset() {
    return flexibility.asset();
  }

  public static double requireRisk(String field, double risk) {
    Checks.require(
        risk > 0 && risk <= 1, field + " must be above 0 and at most 1, not " + Text.number(risk));
    return risk;
  }
}
