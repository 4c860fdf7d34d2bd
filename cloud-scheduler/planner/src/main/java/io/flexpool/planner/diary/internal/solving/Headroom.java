package io.flexpool.planner.diary.internal.solving;

import io.flexpool.message.Activation;
import io.flexpool.planner.diary.Booking;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes up for what is lacking in each slot from the headroom of the activations that are in it.
 */
public final class Headroom {
  private Headroom() {}

  /**
   * {@code shortfallKw} is signed, by slot from {@code start}. Returns the bookings that changed.
   */
  public static List<Booking> raise(List<Booking> bookings, Instant start, double[] shortfallKw) {
    double[] headroomKw = new double[shortfallKw.length];
    for (Booking booking : bookings) {
      int first = Slots.index(start, booking.activation().start());
      for (int i = 0; i < booking.activation().offsetsKw().size(); i++) {
        headroomKw[first + i] += headroomKw(booking, i, shortfallKw[first + i]);
      }
    }
    List<Booking> changed = new ArrayList<>();
    for (Booking booking : bookings) {
      Activation old = booking.activation();
      int first = Slots.index(start, old.start());
      SlotValues offsetsKw =
          SlotValues.generate(
              old.offsetsKw().size(),
              i -> {
                double ownKw = headroomKw(booking, i, shortfallKw[first + i]);
                return old.offsetsKw().get(i)
                    + (ownKw == 0
                        ? 0
                        : ownKw * Math.min(shortfallKw[first + i] / headroomKw[first + i], 1));
              });
      if (!offsetsKw.equals(old.offsetsKw())) {
        changed.add(
            new Booking(
                booking.asset(),
                new Activation(old.start(), offsetsKw, old.baselineKw()),
                booking.restedAt(),
                booking.ceilingKw()));
      }
    }
    return changed;
  }

  private static double headroomKw(Booking booking, int slot, double shortfallKw) {
    double offsetKw = booking.activation().offsetsKw().get(slot);
    double restKw = booking.ceilingKw() - offsetKw;
    return offsetKw * shortfallKw > 0 && restKw * shortfallKw > 0 && Math.abs(restKw) > 1e-6
        ? restKw
        : 0;
  }
}
