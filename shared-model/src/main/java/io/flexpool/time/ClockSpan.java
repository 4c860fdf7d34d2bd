package io.flexpool.time;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import java.time.LocalTime;
import java.util.List;

/** A part of each day, by the wall clock. One that ends before it begins runs past midnight. */
public record ClockSpan(LocalTime from, LocalTime until) {
  public ClockSpan {
    Checks.require(!from.equals(until), "a span of the day must not end when it begins");
    for (LocalTime time : List.of(from, until)) {
      Checks.require(
          time.toNanoOfDay() % (Slots.SECONDS * 1_000_000_000L) == 0,
          time + " is not on a quarter of an hour");
    }
  }

  /** Reads a span such as {@code 22:00-06:00}. */
  public static ClockSpan parse(String field, String text) {
    String[] ends = text.strip().split("-", -1);
    Checks.require(
        ends.length == 2, field + " must be a span such as 17:00-19:30, not " + Text.quote(text));
    LocalTime from = Times.timeOfDay(field, ends[0]);
    LocalTime until =
        ends[1].equals("24:00") ? LocalTime.MIDNIGHT : Times.timeOfDay(field, ends[1]);
    return BadInputException.locating(field, () -> new ClockSpan(from, until));
  }

  public boolean contains(LocalTime time) {
    return from.isBefore(until)
        ? !time.isBefore(from) && time.isBefore(until)
        : !time.isBefore(from) || time.isBefore(until);
  }

  @Override
  public String toString() {
    return from + "-" + until;
  }
}
