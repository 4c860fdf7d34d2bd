package io.flexpool.agent.building;

import io.flexpool.input.Checks;
import java.time.LocalTime;
import java.util.List;

/**
 * What the occupants accept, besides the one band that holds all day.
 *
 * @param periods times of day with another band; the first that applies counts
 * @param belowK how far the room may be taken below what it would be by itself; infinite for any
 * @param aboveK the same, upwards
 */
public record ComfortSchedule(List<Period> periods, double belowK, double aboveK) {
  public static final int MAX_PERIODS = 12;

  public static final ComfortSchedule NONE =
      new ComfortSchedule(List.of(), Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** A band by the wall clock. It runs over midnight if it ends before it begins. */
  public record Period(LocalTime from, LocalTime until, ComfortBand band) {
    public Period {
      Checks.require(!from.equals(until), "a period must not end when it begins");
    }

    boolean covers(LocalTime time) {
      boolean begun = !time.isBefore(from);
      return from.isBefore(until) ? begun && time.isBefore(until) : begun || time.isBefore(until);
    }
  }

  public ComfortSchedule {
    periods = List.copyOf(periods);
    Checks.length("the list of comfort periods", periods.size(), 0, MAX_PERIODS);
    Checks.require(belowK >= 0 && aboveK >= 0, "a comfort distance must not be negative");
  }

  ComfortBand bandAt(LocalTime time, ComfortBand otherwise) {
    for (Period period : periods) {
      if (period.covers(time)) {
        return period.band;
      }
    }
    return otherwise;
  }
}
