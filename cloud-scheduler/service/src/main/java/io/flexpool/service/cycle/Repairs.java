package io.flexpool.service.cycle;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Topic;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Diary;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.service.delivery.Delivery;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.service.storage.Sql;
import io.flexpool.time.Slots;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Keeps a commitment when activations fall away. The commitment itself never shrinks: what cannot
 * be made up for is shown as at risk. Callers hold the pool's lock.
 */
@Singleton
public class Repairs {
  private static final Duration REPORTS_DUE = Duration.ofMinutes(1);

  private static final String REVISION = "revision";

  private final Map<String, String> lookedAt = new ConcurrentHashMap<>();
  private final DayPlanner planner;
  private final Policies policies;
  private final Clock clock;

  Repairs(DayPlanner planner, Policies policies, Clock clock) {
    this.planner = planner;
    this.policies = policies;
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
    JsonObject document = JsonSource.parseOwn(plan.payload());
    Policy stored = policies.stored(pool);
    // The control group is the one that the plan was made with, whatever the pool says by now.
    Policy policy =
        new Policy(
            stored.confidence(),
            document.numberOr("control_percent", 0) / 100,
            stored.reserve(),
            stored.record());
    Agenda agenda = Agenda.of(RequestJson.read(document.object("request")));
    PoolPlanner.Revision revision =
        planner
            .planner(day, true, policy)
            .revise(
                () -> planner.usableOffers(day),
                new PoolPlanner.Commitment(
                    agenda,
                    planner.baselineKw(day, agenda),
                    plan.committedKw(),
                    plan.firmKw(),
                    usesStores(document),
                    document.numberOr("heat_price", 0)),
                () -> SlotReportRow.metering(day, Slots.plus(now, -PoolPlanner.METERED_SLOTS)),
                Delivery.shareIn(day, Slots.plus(Slots.floor(now), -1)));
    if (lost.isEmpty() && revision.isEmpty()) {
      return;
    }
    Set<Booking> dropped = Set.copyOf(revision.dropped());
    List<ActivationRow> replaced =
        ActivationRow.of(day).stream().filter(row -> dropped.contains(row.booking())).toList();
    replaced.forEach(ActivationRow::delete);
    planner.book(
        pool, day, revision.made(), Stream.concat(lost.stream(), replaced.stream()).toList());
    if (lost.isEmpty() && usesStores(document)) {
      // Courses are revised in every slot, so only the latest of such revisions is kept.
      revise(day, plan, REVISION);
      if (document.text("trigger").equals(REVISION)) {
        PlanRow.deleteById(plan.id());
      }
      return;
    }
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
                Math.max(revision.made().size() - replaced.size(), 0),
                replaced.size(),
                Text.fixed(atRiskKwh, 1)));
  }

  private static boolean usesStores(JsonObject plan) {
    return plan.has("uses_stores") && plan.flag("uses_stores");
  }

  /** Stores the plan again, with the activations as they are now. Returns the energy at risk. */
  private double revise(PoolDay day, PlanRow.Summary plan, String trigger) {
    Diary diary =
        new Diary(
            day.day(),
            clock.instant(),
            ActivationRow.of(day).stream().map(ActivationRow::booking).toList(),
            Map.of());
    JsonObject before = JsonSource.parseOwn(plan.payload());
    // Courses move as the day goes, and owe only the firm part.
    List<Shortfall> atRisk =
        diary.shortOf(
            usesStores(before) ? plan.firmKw() : plan.committedKw(), before.values("wanted_kw"));
    double atRiskKwh = Shortfall.totalKwh(atRisk);
    JsonBuilder document =
        before.toBuilder()
            .put("trigger", trigger)
            .put("activations", diary.assignments(), OutcomeJson::write)
            .put("at_risk", atRisk, OutcomeJson::write);
    new PlanRow(
            day,
            clock.instant(),
            Optional.of(plan.committedKw()),
            plan.firmKw(),
            atRiskKwh,
            document)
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
