package io.flexpool.planner.diary.internal.day;

import io.flexpool.message.Activation;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The bookings of one day, as sums and as each asset's offsets by slot. */
public final class DaySchedule {
  private final LocalDay day;
  private final Instant start;
  private final int slots;
  private final Course idle;
  private final Map<String, List<Booking>> byAsset = new LinkedHashMap<>();

  public DaySchedule(LocalDay day, List<Booking> bookings) {
    this.day = day;
    this.start = day.start();
    this.slots = day.slots();
    SlotValues nothing = SlotValues.constant(slots + Course.AFTER_SLOTS, 0);
    this.idle = new Course(nothing, nothing);
    Instant end = day.end();
    bookings.stream()
        .filter(
            booking ->
                !booking.activation().start().isBefore(start)
                    && booking.activation().start().isBefore(end))
        .sorted(Comparator.comparing(booking -> booking.activation().start()))
        .forEach(
            booking ->
                byAsset.computeIfAbsent(booking.asset(), unused -> new ArrayList<>()).add(booking));
  }

  public LocalDay day() {
    return day;
  }

  /** In order of start. */
  public List<Booking> of(String asset) {
    return byAsset.getOrDefault(asset, List.of());
  }

  public int firstSlot(Booking booking) {
    return Slots.index(start, booking.activation().start());
  }

  /** Each asset's are in order of start. */
  public List<Assignment> assignments() {
    return byAsset.values().stream()
        .flatMap(List::stream)
        .map(booking -> booking.toAssignment(start))
        .toList();
  }

  /** An activation that is no course counts as steering in each slot that has an offset. */
  public Course courseOf(String asset) {
    if (of(asset).isEmpty()) {
      return idle;
    }
    double[] steering = new double[slots + Course.AFTER_SLOTS];
    double[] offsetsKw = new double[steering.length];
    for (Booking booking : of(asset)) {
      Activation activation = booking.activation();
      int first = firstSlot(booking);
      for (int i = 0; i < Math.min(activation.offsetsKw().size(), slots - first); i++) {
        offsetsKw[first + i] = activation.offsetsKw().get(i);
        steering[first + i] =
            activation.isCourse()
                ? activation.steering().get(i)
                : Math.signum(offsetsKw[first + i]);
      }
    }
    return new Course(SlotValues.of(steering), SlotValues.of(offsetsKw));
  }

  /** The sum of the offsets of the assets chosen. */
  public SlotValues offsetsKw(Predicate<String> chosen) {
    double[] sumKw = new double[slots];
    byAsset.forEach(
        (asset, own) -> {
          if (chosen.test(asset)) {
            own.forEach(booking -> add(booking, sumKw));
          }
        });
    return SlotValues.of(sumKw);
  }

  private void add(Booking booking, double[] sumKw) {
    int first = firstSlot(booking);
    SlotValues offsetsKw = booking.activation().offsetsKw();
    for (int i = 0; i < Math.min(offsetsKw.size(), slots - first); i++) {
      sumKw[first + i] += offsetsKw.get(i);
    }
  }
}
