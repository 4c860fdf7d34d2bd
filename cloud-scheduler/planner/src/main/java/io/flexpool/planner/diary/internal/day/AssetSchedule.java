package io.flexpool.planner.diary.internal.day;

import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.OwnCosts;
import io.flexpool.planner.course.Position;
import io.flexpool.planner.course.StoreAsset;
import io.flexpool.planner.diary.Booking;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** One asset's day: where its bookings have taken it, and how a new course is booked from there. */
public final class AssetSchedule {
  /** A rebound below this is over. */
  private static final double FADED_KW = 0.02;

  private final Offer offer;
  private final DaySchedule schedule;
  private final StoreAsset asset;
  private final List<Booking> own;
  private final Course booked;
  private final int openSlot;
  private final Position position;

  /** Nothing can change before {@code firstOpenSlot}. */
  public AssetSchedule(
      Offer offer, Store store, DaySchedule schedule, int firstOpenSlot, boolean keepsReserve) {
    this.offer = offer;
    this.schedule = schedule;
    this.own = schedule.of(offer.asset());
    this.booked = schedule.courseOf(offer.asset());
    this.openSlot = Math.max(firstOpenSlot, 0);

    this.asset = new StoreAsset(store, offer.flexibility().baselineKw(), openSlot, keepsReserve);

    Position at = new Position(0, Charge.NONE, Position.Stage.IDLE, 0, offer.maxActivations());
    int known = Math.max(openSlot, store.firstSlot());
    for (int t = 0; t < known; t++) {
      at = t == store.firstSlot() ? holding(at, store.charge()) : at;
      int direction = t < openSlot ? booked.direction(t) : 0;
      at =
          at.after(
              store,
              direction,
              direction == 0 ? asset.freeKw(t, at.charge()) : booked.offsetsKw().get(t));
    }
    at = known == store.firstSlot() ? holding(at, store.charge()) : at;
    this.position = running().isPresent() ? at : ended(at, store);
  }

  public Bidder bidder(OwnCosts ownCosts) {
    return Bidder.ofStore(asset, position, booked, ownCosts);
  }

  /** Whether the course would have the gateway do anything else than what is booked. */
  public boolean isChangedBy(Course course) {
    return IntStream.range(openSlot, offer.day().slots())
        .anyMatch(
            t ->
                course.steering().get(t) != booked.steering().get(t)
                    || (Math.abs(course.steering().get(t)) == 1
                        && Math.abs(course.offsetsKw().get(t) - booked.offsetsKw().get(t))
                            > FADED_KW));
  }

  /** The bookings that a new course takes the place of. */
  public List<Booking> open() {
    return own.stream()
        .filter(
            booking ->
                schedule.firstSlot(booking) >= openSlot || running().equals(Optional.of(booking)))
        .toList();
  }

  /** A running activation keeps its start and its past. */
  public List<Booking> book(Course course) {
    int slots = offer.day().slots();
    List<Integer> starts = new ArrayList<>();
    running().ifPresent(booking -> starts.add(schedule.firstSlot(booking)));
    Position at = position;
    for (int t = position.slot(); t < slots; t++) {
      if (at.beginsActivation(course.direction(t))) {
        starts.add(t);
      }
      // A slot like the one before leaves the stage as it is.
      at =
          t > position.slot() && course.direction(t) == course.direction(t - 1)
              ? at
              : at.after(asset.store(), course.direction(t), 0);
    }

    List<Booking> bookings = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      int first = starts.get(i);
      int end =
          Math.min(
              i + 1 < starts.size() ? starts.get(i + 1) : slots,
              first + Envelope.MAX_DURATION_SLOTS);
      while (end > Math.max(first + 1, openSlot)
          && course.direction(end - 1) == 0
          && Math.abs(course.offsetsKw().get(end - 1)) < FADED_KW) {
        end--;
      }
      Activation activation = activation(course, first, end);
      bookings.add(new Booking(offer.asset(), activation, activation.end(), 0));
    }
    return bookings;
  }

  /** The slots before the open one are as they were booked. */
  private Activation activation(Course course, int first, int end) {
    double[] offsetsKw = new double[end - first];
    double[] steering = new double[end - first];
    for (int t = first; t < end; t++) {
      Course source = t < openSlot ? booked : course;
      offsetsKw[t - first] = Math.rint(1000 * source.offsetsKw().get(t)) / 1000;
      steering[t - first] = source.steering().get(t);
    }
    return new Activation(
        offer.day().slotStart(first),
        SlotValues.of(offsetsKw),
        offer.flexibility().baselineKw().window(first, end - first),
        SlotValues.of(steering));
  }

  /** The course that began before the first open slot, and reaches it uncut. */
  private Optional<Booking> running() {
    Instant open = offer.day().slotStart(openSlot);
    return own.stream()
        .filter(booking -> booking.activation().start().isBefore(open))
        .reduce((earlier, later) -> later)
        .filter(
            booking ->
                BookingForm.of(booking) == BookingForm.COURSE
                    && !booking.activation().end().isBefore(open));
  }

  private static boolean restsAfter(Booking booking) {
    return switch (BookingForm.of(booking)) {
      case COURSE -> false;
      case CUT_COURSE, ENVELOPE, SHIFT -> true;
    };
  }

  /** A gateway that ended an activation is not asked again before it has offered anew. */
  private Position ended(Position at, Store store) {
    List<Booking> past =
        own.stream().filter(booking -> schedule.firstSlot(booking) < openSlot).toList();
    boolean waits =
        past.stream()
            .anyMatch(
                booking ->
                    booking.activation().end().isAfter(offer.day().slotStart(openSlot))
                        || (restsAfter(booking)
                            && offer
                                .issuedAt()
                                .isBefore(Slots.plus(booking.activation().end(), -2))));
    int restSlots =
        at.stage() == Position.Stage.LOWERING
            ? store.down().lever().restSlots()
            : at.stage() == Position.Stage.IDLE ? at.spellSlots() : 0;
    return new Position(
        at.slot(),
        at.charge(),
        Position.Stage.IDLE,
        restSlots,
        waits ? 0 : offer.maxActivations() - past.size());
  }

  private static Position holding(Position at, Charge charge) {
    return new Position(at.slot(), charge, at.stage(), at.spellSlots(), at.activationsLeft());
  }
}
