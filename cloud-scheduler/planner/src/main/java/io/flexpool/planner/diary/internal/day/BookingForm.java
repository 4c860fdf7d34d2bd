package io.flexpool.planner.diary.internal.day;

import io.flexpool.message.Activation;
import io.flexpool.planner.diary.Booking;

/** What a booking was made from. Its stored fields say so, and only this reads them that way. */
public enum BookingForm {
  /** Offsets within a plain envelope, or what is left of a shift that was withdrawn. */
  ENVELOPE,
  /** A share of a shift, whose main phase may still be raised. */
  SHIFT,
  /** A course through a store. */
  COURSE,
  /**
   * The past of a course that was withdrawn. Its asset's rest still counts from the planned end.
   */
  CUT_COURSE;

  public static BookingForm of(Booking booking) {
    Activation activation = booking.activation();
    if (activation.isCourse()) {
      return booking.restedAt().isAfter(activation.end()) ? CUT_COURSE : COURSE;
    }
    return booking.ceilingKw() == 0 ? ENVELOPE : SHIFT;
  }
}
