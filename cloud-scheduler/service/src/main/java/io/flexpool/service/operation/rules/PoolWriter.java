package io.flexpool.service.operation.rules;

/** A pool that nobody else can change meanwhile. */
public interface PoolWriter extends PoolSnapshot {
  /** Also tells the gateways whose bookings it changes. */
  void save(DayChange change);

  void setStopped(boolean stopped, LogEntry note);

  /** Sends every gateway its setpoints, and notes what they were told of the stop. */
  void tellAll();
}
