package io.flexpool.service.cycle;

import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Topic;
import io.flexpool.planner.Settings;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Diary;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.planner.shifting.Need;
import io.flexpool.service.delivery.Delivery;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Sql;
import io.flexpool.time.Slots;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Keeps a commitment when activations fall away. The commitment itself never shrinks: what cannot
 * be made up for is shown as at risk. Callers hold the pool's lock.
 */
@Singleton
public class Repairs {
  private static final Duration REPORTS_DUE = Duration.ofMinutes(1);

  private final Map<String, String> lookedAt = new ConcurrentHashMap<>();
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

  /** Repairs at once if activations were lost or offers came late, and otherwise once a slot. */
  void repairIfNeeded(PoolRow pool, PoolDay day, PlanRow.Summary plan, boolean hasNewOffers) {
    List<ActivationRow> lost = ActivationRow.lost(day, planner.unavailable(day), clock.instant());
    // Early in a slot, the reports on the one before are still coming in.
    Instant slot = Slots.floor(clock.instant().minus(REPORTS_DUE));
    String state = slot + " " + (hasNewOffers ? OfferRow.countOf(day) : 0);
    boolean underWay = !slot.isBefore(day.day().start());
    boolean unseen = !state.equals(lookedAt.put(pool.id + (underWay ? "" : " ahead"), state));
    if (!lost.isEmpty() || (unseen && (underWay || plan.atRiskKwh() > 0))) {
      repair(pool, day, plan, lost);
    }
  }

  private void repair(PoolRow pool, PoolDay day, PlanRow.Summary plan, List<ActivationRow> lost) {
    Instant now = clock.instant();
    lost.forEach(row -> row.withdraw(Slots.plus(Slots.floor(now), 1)));
    Optional<Need> need =
        Need.of(
            RequestJson.read(JsonSource.parseOwn(plan.payload()).object("request")),
            OfferRow.baselineKw(day));
    Diary.Repair repair =
        planner
            .diary(day, true)
            .repair(
                () -> planner.usableOffers(day),
                need,
                plan.committedKw(),
                Delivery.shareIn(day, Slots.plus(Slots.floor(now), -1)),
                settings);
    if (lost.isEmpty() && repair.isEmpty()) {
      return;
    }
    Map<List<Object>, ActivationRow> rows =
        ActivationRow.of(day).stream()
            .collect(Collectors.toMap(row -> List.of(row.asset, row.startAt), row -> row));
    List<ActivationRow> changed = new ArrayList<>(lost);
    for (Booking raised : repair.raised()) {
      ActivationRow row =
          Objects.requireNonNull(
              rows.get(List.<Object>of(raised.asset(), raised.activation().start())));
      row.offsetsKw = raised.activation().offsetsKw().toArray();
      changed.add(row);
    }
    planner.book(pool, day, repair.added(), changed);
    double atRiskKwh = revise(day, plan, "repair");
    AuditRow.add(
        now,
        Supervisor.ACTOR,
        pool.id,
        "repair",
        "%s: %s activations lost, %s added, %s raised, %s kWh at risk"
            .formatted(
                day.date(),
                lost.size(),
                repair.added().size(),
                repair.raised().size(),
                Text.fixed(atRiskKwh, 1)));
  }

  /** Stores the plan again, with the activations as they are now. Returns the energy at risk. */
  private double revise(PoolDay day, PlanRow.Summary plan, String trigger) {
    Diary diary = planner.diary(day, true);
    JsonObject before = JsonSource.parseOwn(plan.payload());
    List<Shortfall> atRisk = diary.shortOf(plan.committedKw(), before.values("wanted_kw"));
    double atRiskKwh = Shortfall.totalKwh(atRisk);
    JsonBuilder document =
        before.toBuilder()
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
