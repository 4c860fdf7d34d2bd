package io.flexpool.service.operation.rules;

import io.flexpool.planner.cycle.Ledger;
import java.time.LocalDate;
import java.util.List;

/** A pool as it is stored, at one moment. */
public interface PoolSnapshot {
  PoolState pool();

  DayState day(LocalDate date);

  /** Such a pool has its days planned, even if nothing is asked of them. */
  boolean hasStationLimits();

  /** The days from one on that have a request or a plan. */
  List<LocalDate> daysInUse(LocalDate first);

  /** Its bookings are changed through {@link PoolWriter#save} alone. */
  Ledger ledger();

  /** It changes with each plan of any day, and so with all bookings. */
  long latestPlan();
}
