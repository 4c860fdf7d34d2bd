package io.flexpool.planner.diary.internal.day;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.shifting.Pick;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * For assets that offer shifts or envelopes: what their bookings leave open, and how more is
 * booked.
 */
public final class ShiftBookings {
  /** A lead was only as large as its main phase was planned, so that may not grow at will. */
  private static final double MAX_RAISE = 1.25;

  private final LocalDay day;
  private final int firstOpenSlot;
  private final Map<String, Integer> ownCount = new HashMap<>();
  private final Map<String, Booking> last = new HashMap<>();
  private final Map<String, Instant> neededAt = new HashMap<>();

  ShiftBookings(PlanningContext context) {
    this.day = context.day();
    this.firstOpenSlot = context.firstOpenSlot();
    for (Booking booking : context.bookings()) {
      Instant start = booking.activation().start();
      if (!start.isBefore(day.end())) {
        neededAt.merge(booking.asset(), start, (a, b) -> a.isBefore(b) ? a : b);
        continue;
      }
      last.merge(
          booking.asset(),
          booking,
          (a, b) -> a.activation().start().isAfter(b.activation().start()) ? a : b);
      if (!start.isBefore(day.start())) {
        ownCount.merge(booking.asset(), 1, Integer::sum);
      }
    }
  }

  /** An envelope assumes a building at its baseline, so activations keep a recovery apart. */
  public Flexibility stillOpen(Offer offer) {
    Instant needed = neededAt.get(offer.asset());
    return offer
        .flexibility()
        .between(
            firstFreeSlot(offer),
            needed == null
                ? day.slots()
                : Slots.index(day.start(), needed) - offer.recoverySlots());
  }

  /** Books an asset's course, unless it stays idle. */
  public Optional<Booking> book(Offer offer, Course course) {
    return Pick.of(offer.asset(), course)
        .map(pick -> book(offer, pick))
        .or(
            () ->
                assignment(offer.flexibility(), course).map(assignment -> book(offer, assignment)));
  }

  public Booking book(Offer offer, Pick pick) {
    Assignment assignment = pick.toAssignment();
    int steered = pick.shift().leadSlots() + pick.shift().durationSlots();
    return book(
        offer,
        assignment,
        Math.max(0, assignment.offsetsKw().size() - steered),
        pick.mainKw() * Math.min(1 / pick.share(), MAX_RAISE));
  }

  /** For offsets within an envelope. */
  public Booking book(Offer offer, Assignment assignment) {
    return book(offer, assignment, 0, 0);
  }

  /** The part of a course that lies within its day, from its first steered slot on. */
  public static Optional<Assignment> assignment(Flexibility asset, Course course) {
    int[] slots =
        IntStream.range(0, asset.slots())
            .filter(t -> course.direction(t) != 0 || course.offsetsKw().get(t) != 0)
            .toArray();
    return slots.length == 0
        ? Optional.empty()
        : Optional.of(
            new Assignment(
                asset.asset(),
                slots[0],
                course.offsetsKw().window(slots[0], slots[slots.length - 1] + 1 - slots[0])));
  }

  /** {@code recoveredSlots} of the asset's recovery lie within the activation. */
  private Booking book(Offer offer, Assignment assignment, int recoveredSlots, double ceilingKw) {
    SlotValues baselineKw =
        offer
            .flexibility()
            .baselineKw()
            .window(assignment.startSlot(), assignment.offsetsKw().size());
    Activation activation =
        new Activation(day.slotStart(assignment.startSlot()), assignment.offsetsKw(), baselineKw);
    return new Booking(
        offer.asset(),
        activation,
        Slots.plus(activation.end(), Math.max(0, offer.recoverySlots() - recoveredSlots)),
        ceilingKw);
  }

  private int firstFreeSlot(Offer offer) {
    Booking before = last.get(offer.asset());
    if (ownCount.getOrDefault(offer.asset(), 0) >= offer.maxActivations()) {
      return day.slots();
    }
    // An offer made after an activation is from the measured state, and knows better than we do.
    boolean rested = before == null || !offer.issuedAt().isBefore(before.activation().end());
    return Math.max(
        firstOpenSlot, before == null || rested ? 0 : Slots.index(day.start(), before.restedAt()));
  }
}
