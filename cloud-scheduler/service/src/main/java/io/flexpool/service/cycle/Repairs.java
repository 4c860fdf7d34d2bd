package io.flexpool.service.cycle;

import io.flexpool.input.Text;
import io.flexpool.message.Topic;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.series.SlotValues;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.RequestRow;
import io.flexpool.service.storage.Sql;
import io.flexpool.time.Slots;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps a commitment when activations fall away. The commitment itself never shrinks: what cannot
 * be made up for is shown as at risk. Callers hold the pool's lock.
 */
@Singleton
public class Repairs {
  private static final Duration REPORTS_DUE = Duration.ofMinutes(1);

  private static final String REVISION = "revision";

  private final Map<String, String> lookedAt = new ConcurrentHashMap<>();
  private final Cycles cycles;
  private final Clock clock;

  Repairs(Cycles cycles, Clock clock) {
    this.cycles = cycles;
    this.clock = clock;
  }

  /** Releases every building of the pool at once, and plans nothing until it is resumed. */
  public void stop(PoolRow pool, String actor) {
    Instant now = clock.instant();
    pool.stopped = true;
    List<ActivationRow> open = ActivationRow.open(pool.today(now), now);
    withdraw(pool, open, "stop");
    SetpointsQueue.queue(pool, everyone(pool, open), now);
    AuditRow.add(now, actor, pool.id, "stop", open.size() + " activations withdrawn");
  }

  /** Gives up what is left of some activations, and shows it as at risk. No gateway is told. */
  void withdraw(PoolRow pool, List<ActivationRow> open, String trigger) {
    Instant next = Slots.plus(Slots.floor(clock.instant().minusNanos(1)), 1);
    open.forEach(row -> row.withdraw(next));
    open.stream()
        .map(row -> row.day)
        .distinct()
        .map(pool::day)
        .forEach(
            day -> PlanRow.inForce(day).ifPresent(plan -> record(pool, day, plan.plan(), trigger)));
  }

  /** Ends a stop, and makes up for what is left of each commitment. */
  public void resume(PoolRow pool, String actor) {
    if (!pool.stopped) {
      return;
    }
    Instant now = clock.instant();
    pool.stopped = false;
    SetpointsQueue.queue(pool, everyone(pool, List.of()), now);
    AuditRow.add(now, actor, pool.id, "resume", "");
    makeUp(pool);
  }

  /** Repairs each planned day that has something at risk. */
  public void makeUp(PoolRow pool) {
    Instant now = clock.instant();
    for (int ahead = 0; ahead <= PoolDay.MAX_DAYS_AHEAD && !pool.stopped; ahead++) {
      PoolDay day = pool.day(pool.today(now).date().plusDays(ahead));
      PlanRow.inForce(day)
          .filter(plan -> plan.atRiskKwh() > 0)
          .ifPresent(plan -> repair(pool, day, plan));
    }
  }

  /** Repairs at once if activations were lost or offers came late, and otherwise once a slot. */
  void repairIfNeeded(PoolRow pool, PoolDay day, PlanRow.Summary plan, boolean hasNewOffers) {
    List<Booking> lost = cycles.ledger(pool).lost(day.day(), clock.instant());
    // Early in a slot, the reports on the one before are still coming in.
    Instant slot = Slots.floor(clock.instant().minus(REPORTS_DUE));
    String state = slot + " " + (hasNewOffers ? OfferRow.countOf(day) : 0);
    boolean underWay = !slot.isBefore(day.day().start());
    boolean unseen =
        !state.equals(
            lookedAt.put(
                pool.id + " " + day.date().getDayOfWeek() + (underWay ? "" : " ahead"), state));
    if (!lost.isEmpty() || (unseen && (underWay || plan.atRiskKwh() > 0))) {
      repair(pool, day, plan);
    }
  }

  private void repair(PoolRow pool, PoolDay day, PlanRow.Summary row) {
    DayPlan plan = row.plan();
    PoolCycle.Repair repair = cycles.of(pool).repair(day.day(), plan, cycles.storedPolicy(pool));
    if (repair.isEmpty()) {
      return;
    }
    if (repair.lost() == 0 && plan.usesStores()) {
      // Courses are revised in every slot, so only the latest of such revisions is kept.
      record(pool, day, plan, REVISION);
      if (row.trigger().equals(REVISION)) {
        PlanRow.deleteById(row.id());
      }
      return;
    }
    double atRiskKwh = record(pool, day, plan, "repair");
    int changed = repair.revision().dropped().size();
    AuditRow.add(
        clock.instant(),
        Supervisor.ACTOR,
        pool.id,
        "repair",
        "%s: %s activations lost, %s added, %s raised, %s kWh at risk"
            .formatted(
                day.date(),
                repair.lost(),
                Math.max(repair.revision().made().size() - changed, 0),
                changed,
                Text.fixed(atRiskKwh, 1)));
  }

  /**
   * Judges a plan and its requests by the activations as they are now. Returns the energy at risk.
   */
  private double record(PoolRow pool, PoolDay day, DayPlan plan, String trigger) {
    SlotValues bookedKw = Delivered.scheduledKw(day.day(), ActivationRow.bookings(day));
    List<Verdict> verdicts = cycles.of(pool).verdicts(day.day(), plan, bookedKw);
    RequestRow.live(day).stream()
        .filter(row -> plan.agenda().items().contains(row.item()))
        .forEach(row -> row.judge(verdicts));
    return PlanRow.save(
            day, clock.instant(), trigger, plan, Shortfall.totalKwh(plan.atRisk(bookedKw)))
        .atRiskKwh;
  }

  /** Also assets that have only ever sent offers, and so have no gateway row. */
  private static Set<String> everyone(PoolRow pool, List<ActivationRow> activations) {
    Set<String> assets = new HashSet<>(GatewayRow.assets(pool.id));
    activations.forEach(row -> assets.add(row.asset));
    assets.addAll(
        Sql.query(
            "select split_part(topic, '/', 4) from outbox where starts_with(topic, ?) and topic"
                + " like '%/setpoints'",
            row -> row.getString(1), Topic.prefix(pool.id)));
    return assets;
  }
}
