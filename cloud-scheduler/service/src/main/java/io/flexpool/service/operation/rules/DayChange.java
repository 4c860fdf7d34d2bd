package io.flexpool.service.operation.rules;

import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Revision;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * All that one step changes of a day. It is stored whole or not at all.
 *
 * @param requests the day's, as they are afterwards
 * @param withdrawn bookings that are given up from {@code from} on
 * @param from nothing before it changes, so the change holds only if it is stored by then
 */
public record DayChange(
    PoolDay day,
    List<DayRequest> requests,
    List<Booking> withdrawn,
    Instant from,
    Revision revision,
    Optional<PlanEntry> entry,
    Optional<PlanBasis> basis,
    Optional<PoolState.Experience> experience,
    List<LogEntry> log) {
  static final Revision NO_REVISION = new Revision(List.of(), List.of());

  static DayChange ofRequests(DayState after, LogEntry note) {
    return new DayChange(
        after.day(),
        after.requests(),
        List.of(),
        Instant.MAX,
        NO_REVISION,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        List.of(note));
  }

  public boolean madeAPlan() {
    return entry.filter(PlanEntry.Made.class::isInstance).isPresent();
  }
}
