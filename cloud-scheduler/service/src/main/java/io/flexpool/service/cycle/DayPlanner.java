package io.flexpool.service.cycle;

import io.flexpool.flexibility.Request;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Planner;
import io.flexpool.planner.Settings;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.RequestRow;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.logging.Logger;

/** Plans a day. The plan, its activations and the setpoints to publish are stored as one. */
@Singleton
public class DayPlanner {
  private static final Logger LOG = Logger.getLogger(DayPlanner.class.getName());

  private final Settings settings;
  private final MeterRegistry meters;
  private final Clock clock;

  DayPlanner(Settings settings, MeterRegistry meters, Clock clock) {
    this.settings = settings;
    this.meters = meters;
    this.clock = clock;
  }

  /** Stores a day's request, for the gate to plan. */
  public void request(PoolDay day, Request request) {
    request.requireSlots(day.day().slots());
    locked(
        day,
        () -> {
          requireChangeable(day);
          RequestRow.save(day, request);
          return request;
        });
  }

  /** Plans now. A request that is not met stays pending: more offers may come before the gate. */
  public PlanRow planOnDemand(PoolDay day) {
    return locked(
        day,
        () -> {
          requireChangeable(day);
          RequestRow request =
              RequestRow.of(day)
                  .orElseThrow(
                      () ->
                          new ConflictException(
                              "there is no request for " + day.date() + " to plan"));
          PlanRow plan = plan(day, request.request(), "demand");
          request.pending &= !plan.committed;
          return plan;
        });
  }

  /** Plans a pending request once, whatever comes of it. */
  void planAtGate(PoolDay day) {
    locked(
        day,
        () -> {
          RequestRow request = RequestRow.of(day).orElseThrow();
          if (request.pending) {
            request.pending = false;
            if (day.day().end().isAfter(clock.instant()) && !isUnderWay(day)) {
              plan(day, request.request(), "gate");
            } else {
              LOG.warning(
                  "pool " + day.pool() + ": too late to plan the request for " + day.date());
            }
          }
          return request;
        });
  }

  private <T> T locked(PoolDay day, Callable<T> work) {
    // Long enough to wait for another plan of the pool, and then to make this one.
    int timeoutSeconds = 60 + 3 * (int) settings.timeLimit().toSeconds();
    return QuarkusTransaction.requiringNew()
        .timeout(timeoutSeconds)
        .call(
            () -> {
              PoolRow.named(day.pool()).locked();
              return work.call();
            });
  }

  private void requireChangeable(PoolDay day) {
    day.requireOpen(clock.instant());
    if (isUnderWay(day)) {
      throw new ConflictException(
          "the plan for " + day.date() + " is under way and can no longer be replaced");
    }
  }

  private boolean isUnderWay(PoolDay day) {
    return ActivationRow.of(day).stream().anyMatch(row -> row.startAt.isBefore(earliestChange()));
  }

  /** The earliest moment by which a plan made now will have reached the gateways. */
  private Instant earliestChange() {
    return clock.instant().plus(settings.timeLimit()).plusSeconds(30);
  }

  private PlanRow plan(PoolDay day, Request request, String trigger) {
    List<Offer> offers = OfferRow.of(day).stream().map(OfferRow::offer).toList();
    Availability availability =
        new Availability(
            day.day(),
            earliestChange(),
            ActivationRow.between(day.pool(), day.date().minusDays(2), day.date().plusDays(2)));
    Outcome outcome =
        Planner.plan(
            offers.stream().map(availability::restrict).toList(),
            availability.restrict(request),
            settings);
    Instant now = clock.instant();
    if (outcome instanceof Outcome.Planned planned) {
      new Commitment(day, now).replaceWith(planned.plan(), offers);
    }
    boolean committed = outcome instanceof Outcome.Planned;
    meters
        .timer(
            "flexpool.planning", "trigger", trigger, "outcome", committed ? "planned" : "not_met")
        .record(outcome.solveTime());
    LOG.info(
        "pool %s, %s: %s from %s offers"
            .formatted(
                day.pool(),
                day.date(),
                committed ? "planned" : "the request was not met",
                offers.size()));
    JsonBuilder document =
        OutcomeJson.write(outcome)
            .put("start", day.day().start())
            .put("offers", offers.size())
            .put("trigger", trigger)
            .put("planned_at", now);
    return PlanRow.append(day, committed, document);
  }
}
