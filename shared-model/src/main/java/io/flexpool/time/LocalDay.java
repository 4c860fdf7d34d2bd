package io.flexpool.time;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;

/** A calendar day in a pool's zone: 96 slots, or 92 or 100 when the clocks change by an hour. */
public record LocalDay(LocalDate date, ZoneId zone) {
  public LocalDay {
    Slots.requireStart("the start of the day", date.atStartOfDay(zone).toInstant());
  }

  public static LocalDay containing(Instant time, ZoneId zone) {
    return new LocalDay(LocalDate.ofInstant(time, zone), zone);
  }

  public Instant start() {
    return date.atStartOfDay(zone).toInstant();
  }

  /** The first instant of the next day. */
  public Instant end() {
    return date.plusDays(1).atStartOfDay(zone).toInstant();
  }

  public int slots() {
    return Slots.index(start(), end());
  }

  public Instant slotStart(int slot) {
    return Slots.plus(start(), slot);
  }

  public LocalDay plusDays(long days) {
    return new LocalDay(date.plusDays(days), zone);
  }

  /** A wall-clock time: the first one if it occurs twice, and after the jump if it is skipped. */
  public Instant at(LocalTime time) {
    return date.atTime(time).atZone(zone).toInstant();
  }
}
