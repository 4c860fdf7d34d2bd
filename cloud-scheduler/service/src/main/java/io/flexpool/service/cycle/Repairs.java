package io.flexpool.service.cycle;

import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Topic;
import io.flexpool.planner.Settings;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Diary;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Sql;
import io.flexpool.time.Slots;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Keeps a commitment when activations fall away. The commitment itself never shrinks: what cannot
 * be made up for is shown as at risk. Callers hold the pool's lock.
 */
@Singleton
public class Repairs {
  private final DayPlanner planner;
  private final Settings settings;
  private final Clock clock;

  Repairs(DayPlanner planner, Settings settings, Clock clock) {
    this.planner = planner;
    this.settings = settings;
    this.clock = clock;
  }

  /** Releases every building of the pool at once, and plans nothing until it is resumed. */
  public void stop(PoolRow pool, String actor) {
    Instant now = clock.instant();
    pool.stopped = true;
    List<ActivationRow> open = ActivationRow.open(pool.today(now), now);
    open.forEach(row -> row.withdraw(Slots.plus(Slots.floor(now.minusNanos(1)), 1)));
    SetpointsQueue.queue(pool, everyone(pool, open), now);
    open.stream()
        .map(row -> row.day)
        .distinct()
        .map(pool::day)
        .forEach(day -> PlanRow.inForce(day).ifPresent(plan -> revise(day, plan, "stop")));
    AuditRow.add(now, actor, pool.id, "stop", open.size() + " activations withdrawn");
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
    for (int ahead = 0; ahead <= PoolDay.MAX_DAYS_AHEAD; ahead++) {
      PoolDay day = pool.day(pool.today(now).date().plusDays(ahead));
      PlanRow.inForce(day)
          .filter(plan -> plan.atRiskKwh() > 0)
          .ifPresent(plan -> repair(pool, day, plan, List.of()));
    }
  }

  /** Repairs if activations were lost, or if there is a gap that new offers might close. */
  void repairIfNeeded(PoolRow pool, PoolDay day, PlanRow.Summary plan, boolean hasNewOffers) {
    List<ActivationRow> lost = ActivationRow.lost(day, planner.unavailable(day), clock.instant());
    if (!lost.isEmpty() || (hasNewOffers && plan.atRiskKwh() > 0)) {
      repair(pool, day, plan, lost);
    }
  }

  private void repair(PoolRow pool, PoolDay day, PlanRow.Summary plan, List<ActivationRow> lost) {
    lost.forEach(row -> row.withdraw(Slots.plus(Slots.floor(clock.instant()), 1)));
    List<Booking> reserves =
        planner.diary(day, true).repair(planner.usableOffers(day), plan.committedKw(), settings);
    planner.book(pool, day, reserves, lost);
    double atRiskKwh = revise(day, plan, "repair");
    AuditRow.add(
        clock.instant(),
        Supervisor.ACTOR,
        pool.id,
        "repair",
        "%s: %s activations lost, %s taken from the reserve, %s kWh at risk"
            .formatted(day.date(), lost.size(), reserves.size(), Text.fixed(atRiskKwh, 1)));
  }

  /** Stores the plan again, with the activations as they are now. Returns the energy at risk. */
  private double revise(PoolDay day, PlanRow.Summary plan, String trigger) {
    Diary diary = planner.diary(day, true);
    List<Shortfall> atRisk = diary.shortOf(plan.committedKw());
    double atRiskKwh = Shortfall.totalKwh(atRisk);
    JsonBuilder document =
        JsonSource.parseOwn(plan.payload()).toBuilder()
            .put("trigger", trigger)
            .put("activations", diary.assignments(), OutcomeJson::write)
            .put("at_risk", atRisk, OutcomeJson::write);
    new PlanRow(day, clock.instant(), Optional.of(plan.committedKw()), atRiskKwh, document)
        .persist();
    return atRiskKwh;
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
