package io.flexpool.planner.diary.internal.solving;

import io.flexpool.message.Activation;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.internal.day.BookingForm;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.diary.internal.day.PlanningContext;
import io.flexpool.planner.diary.internal.objective.Obligation;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;

/**
 * Fits the offsets of shifts and envelopes to what is owed, once a search has chosen who gives
 * them.
 */
record Headroom(PlanningContext context, Obligation owed) {
  /**
   * Books the added ones, and raises running shifts for what still lacks.
   *
   * @param trims whether added envelopes are there for the obligation alone, and give no more than
   *     it takes
   */
  Revision fit(List<Booking> added, boolean trims) {
    List<Booking> made = trims ? trimmed(added) : added;
    SlotValues bookedKw = sumKw(new Revision(List.of(), made).appliedTo(context.own()));
    int openSlot = context.firstOpenSlot();
    Revision raised =
        owed.isMissedBy(bookedKw, openSlot)
            ? raised(owed.beyond(bookedKw, openSlot).offsetsKw())
            : new Revision(List.of(), List.of());
    return raised.and(new Revision(List.of(), made));
  }

  private List<Booking> trimmed(List<Booking> added) {
    Predicate<Booking> isEnvelope = booking -> BookingForm.of(booking) == BookingForm.ENVELOPE;
    SlotValues givenKw = sumKw(added.stream().filter(isEnvelope).toList());
    SlotValues dueKw =
        owed.beyond(
                sumKw(
                    Stream.concat(
                            context.own().stream(), added.stream().filter(isEnvelope.negate()))
                        .toList()),
                context.firstOpenSlot())
            .offsetsKw();
    IntToDoubleFunction share =
        t -> givenKw.get(t) * dueKw.get(t) > 0 ? Math.min(dueKw.get(t) / givenKw.get(t), 1) : 0;
    return added.stream()
        .map(
            booking ->
                isEnvelope.test(booking)
                    ? changed(booking, (t, kw) -> kw * share.applyAsDouble(t))
                    : booking)
        .filter(booking -> booking.activation().offsetsKw().absoluteKwh() > 0)
        .toList();
  }

  /** Each shift gives the same share of its headroom. */
  private Revision raised(SlotValues shortfallKw) {
    List<Booking> shifts =
        context.own().stream()
            .filter(booking -> BookingForm.of(booking) == BookingForm.SHIFT)
            .toList();
    SlotValues allKw =
        sumKw(
            shifts.stream()
                .map(shift -> changed(shift, (t, kw) -> headroomKw(shift, kw, shortfallKw.get(t))))
                .toList());
    List<Booking> dropped = new ArrayList<>();
    List<Booking> made = new ArrayList<>();
    for (Booking shift : shifts) {
      Booking next =
          changed(
              shift,
              (t, kw) ->
                  allKw.get(t) == 0
                      ? kw
                      : kw
                          + headroomKw(shift, kw, shortfallKw.get(t))
                              * Math.min(shortfallKw.get(t) / allKw.get(t), 1));
      if (!next.equals(shift)) {
        dropped.add(shift);
        made.add(next);
      }
    }
    return new Revision(dropped, made);
  }

  private static double headroomKw(Booking shift, double offsetKw, double shortfallKw) {
    double restKw = shift.ceilingKw() - offsetKw;
    return offsetKw * shortfallKw > 0 && restKw * shortfallKw > 0 && Math.abs(restKw) > 1e-6
        ? restKw
        : 0;
  }

  /** {@code change} takes a slot of the day and its offset. */
  private Booking changed(Booking booking, ToDoubleBiFunction<Integer, Double> change) {
    Activation old = booking.activation();
    int first = Slots.index(context.day().start(), old.start());
    SlotValues offsetsKw =
        SlotValues.generate(
            old.offsetsKw().size(), i -> change.applyAsDouble(first + i, old.offsetsKw().get(i)));
    return new Booking(
        booking.asset(),
        new Activation(old.start(), offsetsKw, old.baselineKw()),
        booking.restedAt(),
        booking.ceilingKw());
  }

  private SlotValues sumKw(List<Booking> bookings) {
    return new DaySchedule(context.day(), bookings).offsetsKw(asset -> true);
  }
}
