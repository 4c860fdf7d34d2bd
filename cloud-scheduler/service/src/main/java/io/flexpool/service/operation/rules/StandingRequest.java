package io.flexpool.service.operation.rules;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.series.SlotValues;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Keeps a day's main request as the pool's standing objective has it, unless somebody has set
 * another.
 */
record StandingRequest(PoolState pool, DayState day) {
  /** What has made the stored one wrong: there should be none, or another, or one at last. */
  Optional<Trigger> outdatedBy() {
    Optional<DayRequest> stored = stored();
    Optional<Request> wanted = wanted(() -> SlotValues.constant(day.day().day().slots(), 0));
    if (stored.isEmpty() || wanted.isEmpty()) {
      return stored.isPresent() || wanted.isPresent()
          ? Optional.of(Trigger.OBJECTIVE)
          : Optional.empty();
    }
    if (!Objects.equals(stored.get().objective(), pool.objective())) {
      return Optional.of(Trigger.OBJECTIVE);
    }
    // The baselines move with every offer, and revisions follow them. So only the feeds are
    // compared.
    return pool.standingObjective()
        .flatMap(StandingObjective::feed)
        .filter(unused -> !wanted.get().equals(stored.get().item().request()))
        .map(StandingObjective.Feed::trigger);
  }

  /** The day with its standing request made afresh, or withdrawn. */
  DayState refreshed(Supplier<SlotValues> offeredKw) {
    return wanted(offeredKw)
        .map(request -> new Agenda.Item(Agenda.MAIN, Agenda.LAST_PRIORITY, request))
        .map(
            item ->
                day.request(Agenda.MAIN)
                    .map(old -> old.changedTo(item, pool.objective()))
                    .orElseGet(() -> DayRequest.of(item, pool.objective())))
        .or(() -> stored().map(DayRequest::withdrawn))
        .map(day::with)
        .orElse(day);
  }

  boolean isReplaced() {
    return day.request(Agenda.MAIN).filter(main -> main.isLive() && !main.isStanding()).isPresent();
  }

  private Optional<DayRequest> stored() {
    return day.request(Agenda.MAIN).filter(main -> main.isLive() && main.isStanding());
  }

  private Optional<Request> wanted(Supplier<SlotValues> offeredKw) {
    return pool.standingObjective()
        .filter(unused -> !isReplaced() && day.offers().all() > 0)
        .flatMap(objective -> objective.requestFor(day, offeredKw));
  }
}
