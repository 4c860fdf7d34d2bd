package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.time.Slots;

/**
 * How an asset's store fills and drains, slot by slot.
 *
 * @param leak the share of the stored energy that is lost
 * @param recovery the share of it that the asset's own controller undoes: its rebound
 * @param quickRecovery the share of the recent energy that it undoes besides
 * @param efficiency what a kWh above the baseline stores, against what one below it takes
 * @param recentWeight how much the recent energy is felt in the room, on top of the stored
 */
public record Dynamics(
    double leak, double recovery, double quickRecovery, double efficiency, double recentWeight) {
  /**
   * The share of the recent energy that fades in a slot. Offers do not carry it, so it is part of
   * the messages and must not change.
   */
  public static final double FADING = 0.17;

  public Dynamics {
    Checks.within("leak", leak, 0, 0.2);
    Checks.within("recovery", recovery, 0, 0.5);
    Checks.within("quick_recovery", quickRecovery, 0, 0.8);
    Checks.within("efficiency", efficiency, 0.2, 1);
    Checks.within("recent_weight", recentWeight, 0, 20);
  }

  /** The charge after a slot with this offset. */
  public Charge next(Charge charge, double offsetKw) {
    double kwh = kwh(offsetKw);
    return new Charge(
        (1 - leak) * charge.storedKwh() + kwh, (1 - FADING) * charge.recentKwh() + kwh);
  }

  /** What a slot with this offset adds to the store. */
  public double kwh(double offsetKw) {
    return (offsetKw > 0 ? efficiency * offsetKw : offsetKw) * Slots.HOURS;
  }

  /** The offset under the asset's own controller, whose aim a lever may push. */
  public double offsetKw(Charge charge, double pushKw, double floorKw, double ceilingKw) {
    double wantedKw =
        pushKw
            - (recovery * charge.storedKwh() + quickRecovery * charge.recentKwh()) * Slots.PER_HOUR;
    return wantedKw < floorKw ? floorKw : wantedKw > ceilingKw ? ceilingKw : wantedKw;
  }

  /** The charge as the room feels it. */
  public double feltKwh(Charge charge) {
    return charge.storedKwh() + recentWeight * charge.recentKwh();
  }

  public static Dynamics read(JsonObject json) {
    return new Dynamics(
        json.number("leak"),
        json.number("recovery"),
        json.number("quick_recovery"),
        json.number("efficiency"),
        json.number("recent_weight"));
  }

  public JsonBuilder write() {
    return new JsonBuilder()
        .put("leak", leak)
        .put("recovery", recovery)
        .put("quick_recovery", quickRecovery)
        .put("efficiency", efficiency)
        .put("recent_weight", recentWeight);
  }
}
