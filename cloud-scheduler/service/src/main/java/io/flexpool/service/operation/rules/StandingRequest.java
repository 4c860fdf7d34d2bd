package io.flexpool.service.operation.rules;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.HoldingLine;
import io.flexpool.planner.load.PeakRequests;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Keeps a day's main request as the pool's standing objective has it, unless somebody has set
 * another.
 */
public record StandingRequest(PoolState pool, DayState day) {
  private static final String ON_MEASURED_LOAD = " on the measured load";

  /** A forecast moves a little with every reading. So many standard errors are worth a new plan. */
  private static final double MOVED_ERRORS = 2;

  /** What has made the stored one wrong: there should be none, or another, or one at last. */
  Optional<Trigger> outdatedBy() {
    Optional<DayRequest> stored = stored();
    Optional<Request> wanted = wanted(() -> SlotValues.constant(day.day().day().slots(), 0));
    if (stored.isEmpty() || wanted.isEmpty()) {
      return stored.isPresent() || wanted.isPresent()
          ? Optional.of(Trigger.OBJECTIVE)
          : Optional.empty();
    }
    String old = Objects.requireNonNull(stored.get().objective());
    if (!old.equals(madeOf())) {
      return Optional.of(
          old.replace(ON_MEASURED_LOAD, "").equals(pool.objective())
              ? Trigger.LOAD
              : Trigger.OBJECTIVE);
    }
    // The baselines move with every offer, and revisions follow them. So only the feeds are
    // compared.
    return pool.standingObjective()
        .flatMap(StandingObjective::feed)
        .filter(unused -> !fed(wanted.get()).equals(fed(stored.get().item().request())))
        .map(StandingObjective.Feed::trigger);
  }

  /** What a request has of the weather or the prices. */
  private static Object fed(Request request) {
    return switch (request.kind()) {
      case COST ->
          List.of(((Request.Cost) request).pricesPerMwh(), ((Request.Cost) request).currency());
      case PEAK, SELF_CONSUMPTION, FOLLOW, LIMIT -> request;
    };
  }

  /** A plan as it is to be revised: for the load as it is forecast by now. */
  DayPlan onLatestLoad(DayPlan plan) {
    return latest()
        .map(
            request -> plan.revisedFor(new Agenda.Item(Agenda.MAIN, Agenda.LAST_PRIORITY, request)))
        .orElse(plan);
  }

  /**
   * Where feedback holds the grid's load now. Empty unless the plan in force cuts its measured
   * peak.
   */
  public Optional<HoldingLine> line(SlotValues bookedKw, Instant now) {
    return latest()
        .flatMap(
            request ->
                measuredLoad()
                    .orElseThrow()
                    .line(request, bookedKw, Slots.index(day.day().day().start(), now)));
  }

  /** Empty unless the plan in force serves the objective as it stands, on the measured load. */
  private Optional<Request> latest() {
    return stored()
        .filter(main -> measuredLoad().isPresent() && madeOf().equals(main.objective()))
        .filter(
            main ->
                day.plan()
                    .filter(each -> each.plan().agenda().items().contains(main.item()))
                    .isPresent())
        .flatMap(unused -> wanted(() -> SlotValues.constant(day.day().day().slots(), 0)));
  }

  /** The day with its standing request made afresh, or withdrawn. */
  DayState refreshed(Supplier<SlotValues> offeredKw) {
    return wanted(offeredKw)
        .map(request -> new Agenda.Item(Agenda.MAIN, Agenda.LAST_PRIORITY, request))
        .map(
            item ->
                day.request(Agenda.MAIN)
                    .map(old -> old.changedTo(item, madeOf()))
                    .orElseGet(() -> DayRequest.of(item, madeOf())))
        .or(() -> stored().map(DayRequest::withdrawn))
        .map(day::with)
        .orElse(day);
  }

  /**
   * Whether the load's forecast has left the one that was planned on, in a slot from one on that
   * either has above the target.
   */
  boolean hasLoadMoved(int firstSlot) {
    if (stored().isEmpty() || measuredLoad().isEmpty()) {
      return false;
    }
    GridForecast forecast = measuredLoad().get().load().forecast();
    return switch (stored().get().item().request().kind()) {
      case PEAK -> {
        Request.Peak planned = (Request.Peak) stored().get().item().request();
        yield IntStream.range(Math.max(firstSlot, 0), planned.slots())
            .filter(
                t -> Math.max(forecast.kw().get(t), planned.loadKw().get(t)) > planned.targetKw())
            .anyMatch(
                t ->
                    Math.abs(forecast.kw().get(t) - planned.loadKw().get(t))
                        > MOVED_ERRORS * forecast.errorKw().get(t));
      }
      case SELF_CONSUMPTION, FOLLOW, LIMIT, COST -> false;
    };
  }

  boolean isReplaced() {
    return day.request(Agenda.MAIN).filter(main -> main.isLive() && !main.isStanding()).isPresent();
  }

  private Optional<PeakRequests> measuredLoad() {
    return pool.standingObjective().flatMap(objective -> objective.onMeasured(day));
  }

  private String madeOf() {
    return pool.objective() + (measuredLoad().isPresent() ? ON_MEASURED_LOAD : "");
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
