package io.flexpool.service.cycle;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.series.SlotValues;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.PriceRow;
import io.flexpool.service.storage.RequestRow;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.time.LocalDay;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Plans a day. The plan, its activations, the setpoints to publish and the audit entry are stored
 * in the caller's transaction, which holds the pool's lock.
 */
@Singleton
public class DayPlanner {
  private final Settings settings;
  private final Policies policies;
  private final Duration dropoutAfter;
  private final MeterRegistry meters;
  private final Clock clock;

  DayPlanner(
      Settings settings,
      ServiceConfig config,
      Policies policies,
      MeterRegistry meters,
      Clock clock) {
    this.settings = settings;
    this.dropoutAfter = config.planning().dropoutAfter();
    this.policies = policies;
    this.meters = meters;
    this.clock = clock;
  }

  /** Stores a day's request, for the gate to plan. */
  public void request(PoolDay day, Request request, String actor) {
    request.requireSlots(day.day().slots());
    requireChangeable(day);
    RequestRow.save(day, request, false);
    AuditRow.add(
        clock.instant(),
        actor,
        day.pool(),
        "request",
        day.date() + " " + RequestJson.write(request));
  }

  /** What a request would come to. Nothing is stored or sent, so it needs no lock. */
  public JsonBuilder whatIf(PoolDay day, Request request) {
    request.requireSlots(day.day().slots());
    PoolDay.requireOpen(day.day(), clock.instant());
    List<Offer> offers = usableOffers(day);
    Policy policy = policies.current(PoolRow.named(day.pool()));
    return OutcomeJson.write(plan(day, offers, request, policy), policy)
        .put("start", day.day().start())
        .put("offers", offers.size())
        .put("request", RequestJson.write(request));
  }

  /** Plans now. A request that is not met stays pending: more offers may come before the gate. */
  public PlanRow planOnDemand(PoolRow pool, PoolDay day, String actor) {
    requireChangeable(day);
    if (pool.stopped) {
      throw new ConflictException("the pool is stopped; resume it first");
    }
    RequestRow request =
        currentRequest(pool, day)
            .orElseThrow(
                () -> new ConflictException("there is no request for " + day.date() + " to plan"));
    PlanRow plan = plan(pool, day, request.request(), "demand", actor);
    request.pending &= !plan.committed;
    return plan;
  }

  /** The request that was set or, failing that, one made afresh from the standing objective. */
  Optional<RequestRow> currentRequest(PoolRow pool, PoolDay day) {
    Optional<RequestRow> stored = RequestRow.of(day);
    String objective = pool.objective;
    if (objective == null
        || stored.filter(row -> !row.standing).isPresent()
        || OfferRow.countOf(day) == 0) {
      return stored;
    }
    SlotValues baselineKw = OfferRow.baselineKw(day);
    return StandingObjective.read(JsonSource.parseOwn(objective))
        .requestFor(
            day.day(),
            baselineKw,
            ForecastRow.of(day).flatMap(ForecastRow::weather),
            PriceRow.pricesOf(day))
        .map(request -> RequestRow.save(day, request, true));
  }

  PlanRow plan(PoolRow pool, PoolDay day, Request request, String trigger, String actor) {
    Policy policy = policies.advance(pool);
    PoolPlanner.Result result = plan(day, usableOffers(day), request, policy);
    Outcome outcome = result.outcome();
    Optional<SlotValues> committedKw = Optional.empty();
    if (outcome instanceof Outcome.Planned planned) {
      committedKw = Optional.of(planned.plan().committedKw());
      // Assets of the plan before are told too, so that those no longer needed are released.
      List<ActivationRow> replaced = ActivationRow.of(day);
      replaced.forEach(ActivationRow::delete);
      book(pool, day, result.bookings(), replaced);
    }
    meters
        .timer(
            "flexpool.planning",
            "trigger",
            trigger,
            "outcome",
            committedKw.isPresent() ? "planned" : "not_met")
        .record(outcome.solveTime());
    PlanRow row =
        new PlanRow(
            day,
            clock.instant(),
            committedKw,
            result.firmKw(),
            0,
            OutcomeJson.write(result, policy)
                .put("start", day.day().start())
                .put("trigger", trigger)
                .put("request", RequestJson.write(request)));
    row.persist();
    String summary =
        committedKw
            .map(
                kw ->
                    Text.fixed(kw.absoluteKwh(), 1)
                        + " kWh committed in "
                        + result.bookings().size()
                        + " activations")
            .orElse("the request was not met");
    AuditRow.add(clock.instant(), actor, day.pool(), "plan", day.date() + ": " + summary);
    return row;
  }

  private PoolPlanner.Result plan(PoolDay day, List<Offer> offers, Request request, Policy policy) {
    PoolPlanner planner = planner(day, false, policy);
    Agenda agenda = Agenda.of(request);
    return PoolPlanner.countsWholePool(agenda)
        ? planner.plan(offers, agenda, baselineKw(day, agenda))
        : planner.plan(offers, request);
  }

  /** The offered baselines and, where they count, the last whole day of the other buildings. */
  SlotValues baselineKw(PoolDay day, Agenda agenda) {
    SlotValues offeredKw = OfferRow.baselineKw(day);
    if (!PoolPlanner.countsWholePool(agenda)) {
      return offeredKw;
    }
    SlotValues otherKw =
        SlotReportRow.withoutOfferKw(
            day, LocalDay.containing(clock.instant(), day.day().zone()).plusDays(-1));
    return SlotValues.generate(offeredKw.size(), t -> offeredKw.get(t) + otherKw.get(t));
  }

  /** Stores new activations, and tells their assets and those of {@code changed}. */
  void book(PoolRow pool, PoolDay day, List<Booking> bookings, List<ActivationRow> changed) {
    bookings.forEach(booking -> new ActivationRow(day, booking).persist());
    Set<String> assets =
        Stream.concat(bookings.stream().map(Booking::asset), changed.stream().map(row -> row.asset))
            .collect(Collectors.toSet());
    SetpointsQueue.queue(pool, assets, clock.instant());
  }

  /** Knows the activations around a day and, if {@code withOwn}, the day's own. */
  PoolPlanner planner(PoolDay day, boolean withOwn, Policy policy) {
    List<Booking> bookings =
        ActivationRow.between(day.pool(), day.date().minusDays(2), day.date().plusDays(2)).stream()
            .filter(row -> withOwn || !row.day.equals(day.date()))
            .map(ActivationRow::booking)
            .toList();
    return new PoolPlanner(
        day.day(), earliestChange(), bookings, ActivationRow.recentCounts(day), policy, settings);
  }

  List<Offer> usableOffers(PoolDay day) {
    Set<String> unavailable = unavailable(day);
    return OfferRow.offers(day).stream()
        .filter(offer -> !unavailable.contains(offer.asset()))
        .toList();
  }

  Set<String> unavailable(PoolDay day) {
    return GatewayRow.unavailable(day.pool(), clock.instant().minus(dropoutAfter));
  }

  boolean isUnderWay(PoolDay day) {
    return ActivationRow.anyStartsBefore(day, earliestChange());
  }

  /** The earliest moment by which a plan made now will have reached the gateways. */
  Instant earliestChange() {
    return clock.instant().plus(settings.timeLimit()).plusSeconds(30);
  }

  private void requireChangeable(PoolDay day) {
    PoolDay.requireOpen(day.day(), clock.instant());
    if (isUnderWay(day)) {
      throw new ConflictException(
          "the plan for " + day.date() + " is under way and can no longer be replaced");
    }
  }
}
