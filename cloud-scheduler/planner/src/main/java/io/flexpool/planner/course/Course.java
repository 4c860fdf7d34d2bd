package io.flexpool.planner.course;

import io.flexpool.flexibility.Shift;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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

  private static final Map<Integer, SlotValues> ZEROS = new ConcurrentHashMap<>();

  /** A share of a shift, with its main phase from {@code start}. */
  public record Choice(Shift shift, int start, double share) {}

  public Course(SlotValues steering, SlotValues offsetsKw) {
    this(steering, offsetsKw, null);
  }

  /** Most of a large pool stands idle at first, and shares its zeros. */
  static Course of(double[] steering, double[] offsetsKw) {
    return new Course(shared(steering), shared(offsetsKw));
  }

  private static SlotValues shared(double[] values) {
    for (double value : values) {
      if (value != 0) {
        return SlotValues.of(values);
      }
    }
    return ZEROS.computeIfAbsent(values.length, size -> SlotValues.constant(size, 0));
  }

  public int direction(int slot) {
    return steering.get(slot) > 0 ? 1 : steering.get(slot) < 0 ? -1 : 0;
  }

  /** The sum of their offsets. */
  public static SlotValues sumKw(List<Course> courses, int horizon) {
    double[] sumKw = new double[horizon];
    courses.forEach(course -> course.addTo(sumKw, 1));
    return SlotValues.of(sumKw);
  }

  void addTo(double[] sumKw, double factor) {
    for (int t = 0; t < sumKw.length; t++) {
      sumKw[t] += factor * offsetsKw.get(t);
    }
  }
}
