package io.flexpool.planner.course;

import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;

/**
 * What an asset does in each slot of a day and of the hours after it.
 *
 * @param steering as in an activation
 * @param offsetsKw what is expected at the meter, steered or not
 */
public record Course(SlotValues steering, SlotValues offsetsKw) {
  /** A rebound is followed for this long past the day's end. */
  public static final int AFTER_SLOTS = 4 * Slots.PER_HOUR;

  public int direction(int slot) {
    return (int) Math.signum(steering.get(slot));
  }
}
