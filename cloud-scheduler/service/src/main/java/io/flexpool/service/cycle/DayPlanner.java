package io.flexpool.service.cycle;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.Text;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.DayPlanJson;
import io.flexpool.planner.cycle.Decision;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.series.SlotValues;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.ConflictException;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.RequestRow;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Plans a day. The plan, its activations, the setpoints to publish and the audit entry are stored
 * in the caller's transaction, which holds the pool's lock.
 */
@Singleton
public class DayPlanner {
  private final Cycles cycles;
  private final Requests requests;
  private final MeterRegistry meters;
  private final Clock clock;

  DayPlanner(Cycles cycles, Requests requests, MeterRegistry meters, Clock clock) {
    this.cycles = cycles;
    this.requests = requests;
    this.meters = meters;
    this.clock = clock;
  }

  /** What a request would come to beside the others. Nothing is stored, so it needs no lock. */
  public Decision whatIf(PoolDay day, Agenda.Item item) {
    requests.check(day, item);
    PoolRow pool = PoolRow.named(day.pool());
    Map<String, Agenda.Item> items = new HashMap<>();
    Set<String> yielding = new HashSet<>();
    RequestRow.live(day).forEach(row -> items.put(row.name, row.item()));
    Requests.standing(pool, day)
        .ifPresent(
            standing -> {
              items.put(standing.id(), standing);
              yielding.add(standing.id());
            });
    items.put(item.id(), item);
    yielding.remove(item.id());
    return cycles
        .of(pool)
        .decide(
            day.day(),
            new Agenda(List.copyOf(items.values())),
            yielding,
            PlanRow.inForce(day).map(PlanRow.Summary::plan),
            cycles.currentPolicy(pool));
  }

  /** Plans now. A request that is not met stays pending: more offers may come before the gate. */
  public PlanRow planOnDemand(PoolRow pool, PoolDay day, String actor) {
    PoolDay.requireOpen(day.day(), clock.instant());
    if (pool.stopped) {
      throw new ConflictException("the pool is stopped; resume it first");
    }
    boolean settled = RequestRow.of(day).stream().noneMatch(RequestRow::isOpen);
    if (settled && ActivationRow.anyStartsBefore(day, cycles.earliestChange())) {
      throw new ConflictException(
          "the plan for "
              + day.date()
              + " is under way, and no request was added, changed or withdrawn");
    }
    Requests.refreshStanding(pool, day);
    List<RequestRow> rows = RequestRow.of(day);
    if (rows.isEmpty()) {
      throw new ConflictException("there is no request for " + day.date() + " to plan");
    }
    PlanRow plan = plan(pool, day, rows, "demand", actor);
    rows.forEach(row -> row.pending &= row.status == RequestRow.Status.NOT_MET);
    return plan;
  }

  /**
   * Plans for a contract that cannot wait for the gate. The gate then plans once more, with all
   * offers.
   */
  public void planNow(PoolRow pool, PoolDay day) {
    if (!pool.stopped) {
      planDue(pool, day, "contract");
      RequestRow.live(day).forEach(row -> row.pending = clock.instant().isBefore(day.gate()));
    }
  }

  /** The first slot that a plan made now can still change. */
  public int openSlot(PoolDay day) {
    return cycles.of(PoolRow.named(day.pool())).openSlot(day.day());
  }

  /** The offered baselines, and the last whole day of the other buildings. */
  public SlotValues wholePoolKw(PoolRow pool, PoolDay day) {
    return cycles.of(pool).wholePoolKw(day.day());
  }

  /** Plans whatever the day has been asked, if anything. */
  void planDue(PoolRow pool, PoolDay day, String trigger) {
    Requests.refreshStanding(pool, day);
    List<RequestRow> rows = RequestRow.of(day);
    if (!rows.isEmpty()) {
      plan(pool, day, rows, trigger, Supervisor.ACTOR);
      rows.forEach(row -> row.pending = false);
    }
  }

  private PlanRow plan(
      PoolRow pool, PoolDay day, List<RequestRow> rows, String trigger, String actor) {
    List<RequestRow> live = rows.stream().filter(RequestRow::isLive).toList();
    Agenda agenda =
        live.isEmpty()
            ? Agenda.nothing(day.day().slots())
            : new Agenda(live.stream().map(RequestRow::item).toList());
    Set<String> yielding =
        live.stream().filter(row -> row.standing).map(row -> row.name).collect(Collectors.toSet());
    Policy policy = cycles.advancePolicy(pool);
    PoolCycle cycle = cycles.of(pool);
    Optional<DayPlan> before = PlanRow.inForce(day).map(PlanRow.Summary::plan);
    // The first release made no note of what it promised, as a day had one request.
    before.ifPresent(
        old ->
            rows.stream()
                .filter(row -> row.promisedKw.length == 0)
                .forEach(row -> row.promise(old.plan().servedKw(), 0)));
    Decision decision = cycle.decide(day.day(), agenda, yielding, before, policy);
    cycle.carryOut(day.day(), decision);
    live.forEach(row -> row.judge(decision.verdicts()));
    meters
        .timer(
            "flexpool.planning",
            "trigger",
            trigger,
            "outcome",
            decision.plan().isPresent() ? "planned" : "not_met")
        .record(decision.outcome().solveTime());

    Instant now = clock.instant();
    AuditRow.add(now, actor, day.pool(), "plan", day.date() + ": " + summary(decision));
    if (decision.outcome() instanceof Outcome.Planned planned && decision.plan().isPresent()) {
      DayPlan plan = decision.plan().get();
      Map<String, SlotValues> promisedKw = cycle.promisedKw(day.day(), plan);
      SlotValues nothing = SlotValues.constant(day.day().slots(), 0);
      rows.forEach(
          row ->
              row.promise(promisedKw.getOrDefault(row.name, nothing), cycle.openSlot(day.day())));
      return PlanRow.save(
          day, now, trigger, plan, Shortfall.totalKwh(plan.atRisk(planned.plan().committedKw())));
    }
    return PlanRow.saveRefusal(
        day,
        now,
        trigger,
        OutcomeJson.write(decision.outcome())
            .put("request", RequestJson.write(agenda.objective()))
            .put("requests", decision.verdicts(), DayPlanJson::write));
  }

  private static String summary(Decision decision) {
    if (!(decision.outcome() instanceof Outcome.Planned planned)) {
      return "the request was not met";
    }
    return Text.fixed(planned.plan().committedKw().absoluteKwh(), 1)
        + " kWh committed in "
        + planned.plan().activations().size()
        + " activations"
        + decision.verdicts().stream()
            .filter(verdict -> verdict.status() == Verdict.Status.NOT_MET)
            .map(verdict -> "; " + verdict.id() + " was not met")
            .collect(Collectors.joining());
  }
}
