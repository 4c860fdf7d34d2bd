package io.flexpool.planner.load;

import java.time.LocalDate;

/** Says how a load behaves on each date. */
public interface DayKinds {
  /** A holiday is like a Sunday. */
  enum Kind {
    WEEKDAY,
    SATURDAY,
    SUNDAY
  }

  Kind of(LocalDate date);
}
