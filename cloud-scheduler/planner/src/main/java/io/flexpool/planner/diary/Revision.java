package io.flexpool.planner.diary;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Bookings to drop, and others to make. One of each with the same asset and start is a change. */
public record Revision(List<Booking> dropped, List<Booking> made) {
  /** Gives up the slots of some bookings from a time on. */
  public static Revision withdrawing(List<Booking> bookings, Instant from) {
    return new Revision(
        bookings, bookings.stream().flatMap(booking -> booking.until(from).stream()).toList());
  }

  public boolean isEmpty() {
    return dropped.isEmpty() && made.isEmpty();
  }

  public List<Booking> appliedTo(List<Booking> bookings) {
    Set<Booking> gone = new HashSet<>(dropped);
    return Stream.concat(
            bookings.stream().filter(booking -> gone.isEmpty() || !gone.contains(booking)),
            made.stream())
        .toList();
  }

  /** Both, for revisions of different bookings. */
  public Revision and(Revision other) {
    return new Revision(
        Stream.concat(dropped.stream(), other.dropped.stream()).toList(),
        Stream.concat(made.stream(), other.made.stream()).toList());
  }
}
