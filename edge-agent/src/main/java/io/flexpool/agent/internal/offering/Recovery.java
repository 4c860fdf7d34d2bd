package io.flexpool.agent.internal.offering;

import io.flexpool.time.Slots;

/**
 * How a building's own controller undoes a deviation.
 *
 * @param perSlot the share of it that goes in each slot; 0 if that is unknown
 */
public record Recovery(double perSlot) {
  /** A deviation has settled once this share of it is left. */
  private static final double SETTLED = 0.1;

  /** Beyond half a day, a deviation cannot be told from the weather's doing. */
  private static final int MAX_SETTLING_SLOTS = 12 * Slots.PER_HOUR;

  public int settlingSlots() {
    return perSlot == 0
        ? MAX_SETTLING_SLOTS
        : (int) Math.min(Math.ceil(Math.log(SETTLED) / Math.log1p(-perSlot)), MAX_SETTLING_SLOTS);
  }

  /** How much of a deviation is undone in so many slots. */
  public double shareAfter(int slots) {
    return 1 - Math.pow(1 - perSlot, slots);
  }
}
