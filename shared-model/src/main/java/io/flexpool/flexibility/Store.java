package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;

/**
 * An asset as a store of energy, within which a planner may choose any course.
 *
 * @param charge at the start of {@code firstSlot}
 * @param firstSlot the first in which it may be steered
 * @param endSlot the first in which it may no longer be
 * @param reboundKw the most that its own controller draws to catch up
 * @param heatPerKwh by slot, the heat that a kWh makes, against the day's mean; empty if that is
 *     the same all day
 */
public record Store(
    Dynamics dynamics,
    Charge charge,
    int firstSlot,
    int endSlot,
    SlotValues reboundKw,
    Side down,
    Side up,
    SlotValues heatPerKwh) {
  public static final double MAX_KWH = 1e6;

  /**
   * One direction of steering. A slot may be steered this way if it ends within both limits. They
   * allow for the asset's lag and for its way back, so it may be released in any slot.
   *
   * @param powerKw the furthest that the asset can be made to go
   * @param feltKwh the limit of the charge as it is felt: the room's, now
   * @param storedKwh the limit of the stored energy: the room's, in the hours to come
   */
  public record Side(Lever lever, SlotValues powerKw, SlotValues feltKwh, SlotValues storedKwh) {
    public Side {
      powerKw.requireWithin("power_kw", -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
      feltKwh.requireSize("felt_kwh", powerKw.size()).requireWithin("felt_kwh", -MAX_KWH, MAX_KWH);
      storedKwh
          .requireSize("stored_kwh", powerKw.size())
          .requireWithin("stored_kwh", -MAX_KWH, MAX_KWH);
    }
  }

  public Store {
    int slots = reboundKw.size();
    Checks.within("stored_kwh", charge.storedKwh(), -MAX_KWH, MAX_KWH);
    Checks.within("recent_kwh", charge.recentKwh(), -MAX_KWH, MAX_KWH);
    Checks.within("first_slot", firstSlot, 0, slots);
    Checks.within("end_slot", endSlot, firstSlot, slots);
    reboundKw.requireWithin("rebound_kw", -Envelope.MAX_ASSET_KW, Envelope.MAX_ASSET_KW);
    down.powerKw.requireSize("down: power_kw", slots);
    up.powerKw.requireSize("up: power_kw", slots);
    if (heatPerKwh.size() > 0) {
      heatPerKwh.requireSize("heat_per_kwh", slots).requireWithin("heat_per_kwh", 0.2, 5);
    }
  }

  /** One that is as efficient at all times. */
  public Store(
      Dynamics dynamics,
      Charge charge,
      int firstSlot,
      int endSlot,
      SlotValues reboundKw,
      Side down,
      Side up) {
    this(dynamics, charge, firstSlot, endSlot, reboundKw, down, up, SlotValues.of());
  }

  public Side side(int direction) {
    return direction < 0 ? down : up;
  }

  /** The same, to be steered only from {@code first} until {@code end}. */
  Store between(int first, int end, SlotValues baselineKw) {
    int from = Math.min(Math.max(firstSlot, first), reboundKw.size());
    Charge later = charge;
    for (int t = firstSlot; t < from; t++) {
      double floorKw = Math.min(down.powerKw.get(t) - baselineKw.get(t), 0);
      double ceilingKw = Math.max(reboundKw.get(t) - baselineKw.get(t), 0);
      later = dynamics.next(later, dynamics.offsetKw(later, 0, floorKw, ceilingKw));
    }
    return new Store(
        dynamics,
        later,
        from,
        Math.max(from, Math.min(endSlot, end)),
        reboundKw,
        down,
        up,
        heatPerKwh);
  }
}
