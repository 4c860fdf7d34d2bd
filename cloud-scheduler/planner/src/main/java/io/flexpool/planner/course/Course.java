package io.flexpool.planner.course;

import io.flexpool.flexibility.Shift;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import org.jspecify.annotations.Nullable;

/**
 * What an asset does in each slot of a day and of the hours after it.
 *
 * @param steering as in an activation
 * @param offsetsKw what is expected at the meter, steered or not
 * @param choice the shift that it is, if it is one
 */
public record Course(SlotValues steering, SlotValues offsetsKw, @Nullable Choice choice) {
  /** A rebound is followed for this long past the day's end. */
  public static final int AFTER_SLOTS = 4 * Slots.PER_HOUR;

  /** A share of a shift, with its main phase from {@code start}. */
  public record Choice(Shift shift, int start, double share) {}

  public Course(SlotValues steering, SlotValues offsetsKw) {
    this(steering, offsetsKw, null);
  }

  public int direction(int slot) {
    return (int) Math.signum(steering.get(slot));
  }

  void addTo(double[] sumKw, double factor) {
    for (int t = 0; t < sumKw.length; t++) {
      sumKw[t] += factor * offsetsKw.get(t);
    }
  }
}
