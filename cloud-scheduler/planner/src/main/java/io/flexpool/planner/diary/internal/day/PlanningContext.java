package io.flexpool.planner.diary.internal.day;

import io.flexpool.flexibility.Shift;
import io.flexpool.message.Offer;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.ControlGroup;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.Revision;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Where a pool's day stands when it is planned or revised. */
public record PlanningContext(
    LocalDay day,
    Instant earliestStart,
    List<Booking> bookings,
    Map<String, Integer> recentActivations,
    Policy policy,
    Settings settings) {
  public int firstOpenSlot() {
    return Math.max(
        0, Math.min(Slots.index(day.start(), earliestStart.minusNanos(1)) + 1, day.slots()));
  }

  /** The day's own bookings. */
  public List<Booking> own() {
    Instant start = day.start();
    Instant end = day.end();
    return bookings.stream()
        .filter(
            booking ->
                !booking.activation().start().isBefore(start)
                    && booking.activation().start().isBefore(end))
        .toList();
  }

  public boolean isUnderWay() {
    return own().stream().anyMatch(booking -> booking.activation().start().isBefore(earliestStart));
  }

  public PlanningContext after(Revision revision) {
    return new PlanningContext(
        day, earliestStart, revision.appliedTo(bookings), recentActivations, policy, settings);
  }

  public ShiftBookings shiftBookings() {
    return new ShiftBookings(this);
  }

  public int served(Offer offer) {
    return recentActivations.getOrDefault(offer.asset(), 0);
  }

  public List<Offer> withoutControlGroup(List<Offer> offers) {
    return offers.stream()
        .map(
            offer ->
                ControlGroup.holds(offer.asset(), day.date(), policy.controlShare())
                    ? offer.with(offer.flexibility().between(day.slots(), day.slots()))
                    : offer)
        .toList();
  }

  /**
   * The rebound of yesterday's shifts that midnight cut off. It is taken from the shift that each
   * asset offers today for a main phase most like the one it had. A store states its own charge.
   */
  public SlotValues overnightKw(List<Offer> offers) {
    Instant midnight = day.start();
    Map<String, Booking> cut = new HashMap<>();
    for (Booking booking : bookings) {
      if (booking.activation().end().equals(midnight)
          && BookingForm.of(booking) == BookingForm.SHIFT) {
        cut.put(booking.asset(), booking);
      }
    }
    double[] sumKw = new double[day.slots()];
    for (Offer offer : offers) {
      Booking booking = cut.get(offer.asset());
      if (booking != null) {
        addRebound(booking, offer.flexibility().shifts(), sumKw);
      }
    }
    return SlotValues.of(sumKw);
  }

  private static void addRebound(Booking booking, List<Shift> shifts, double[] sumKw) {
    SlotValues offsetsKw = booking.activation().offsetsKw();
    int[] main =
        IntStream.range(0, offsetsKw.size())
            .filter(t -> offsetsKw.get(t) * booking.ceilingKw() > 0)
            .toArray();
    shifts.stream()
        .filter(shift -> main.length > 0 && shift.durationSlots() >= main.length)
        .filter(shift -> shift.kw().stream().sum() * booking.ceilingKw() > 0)
        .min(Comparator.comparingInt(Shift::durationSlots))
        .ifPresent(
            shift -> {
              int last = main[main.length - 1];
              int left = shift.reboundSlots() - (offsetsKw.size() - 1 - last);
              for (int t = 0; t < Math.min(left, sumKw.length); t++) {
                sumKw[t] -= shift.reboundShare() * offsetsKw.get(last);
              }
            });
  }
}
