package io.flexpool.planner.load;

/** The time in which only the highest slot of a load is paid for. */
public enum BillingPeriod {
  DAY,
  MONTH
}
