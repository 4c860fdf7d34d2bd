package io.flexpool.service.storage;

import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonSource;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.DayPlanJson;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.PlanEntry;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.Trigger;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;

/**
 * One attempt to plan a day. It is read in one piece, since a revision may replace it at any
 * moment.
 *
 * @param firmKw empty for a plan that stated no confidence
 * @param payload its plan or, unless it is {@code committed}, the answer that it got
 */
public record PlanRow(
    int revision,
    Instant plannedAt,
    int offers,
    boolean committed,
    SlotValues committedKw,
    SlotValues firmKw,
    double atRiskKwh,
    String trigger,
    String payload) {
  /** Of a row that is committed. */
  public DayPlan plan() {
    return DayPlanJson.read(JsonSource.parseOwn(payload), committedKw);
  }

  public static Optional<PlanRow> latest(PoolDay day) {
    return last(day, "");
  }

  public static Optional<PlanRow> inForce(PoolDay day) {
    return last(day, " and committed");
  }

  public static boolean anyOf(String pool) {
    return Sql.exists("select from plan where pool = ? and committed", pool);
  }

  /** The row that an entry makes. */
  public static PlanRow of(PoolDay day, PlanEntry entry, int revision, Instant now) {
    String trigger = JsonBuilder.label(entry.trigger());
    if (entry instanceof PlanEntry.Made made) {
      return new PlanRow(
          revision,
          now,
          entry.offers(),
          true,
          made.plan().plan().committedKw(),
          made.plan().firmKw(),
          made.atRiskKwh(),
          trigger,
          DayPlanJson.write(made.plan()).toString());
    }
    PlanEntry.Refused refused = (PlanEntry.Refused) entry;
    SlotValues nothing = SlotValues.constant(day.day().slots(), 0);
    return new PlanRow(
        revision,
        now,
        entry.offers(),
        false,
        nothing,
        nothing,
        0,
        trigger,
        OutcomeJson.write(refused.decision().outcome())
            .put("request", RequestJson.write(refused.request()))
            .put("requests", refused.decision().verdicts(), DayPlanJson::write)
            .toString());
  }

  /** Courses are revised in every slot, so only the latest of such revisions in a row is kept. */
  static void add(PoolDay day, PlanEntry entry, Instant now) {
    Optional<PlanRow> latest = latest(day);
    PlanRow row = of(day, entry, latest.map(PlanRow::revision).orElse(0) + 1, now);
    Sql.update(
        "insert into plan (pool, day, revision, planned_at, offers, committed, committed_kw,"
            + " firm_kw, at_risk_kwh, trigger, payload) values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        day.pool(),
        day.date(),
        row.revision,
        now,
        row.offers,
        row.committed,
        row.committedKw,
        row.firmKw,
        row.atRiskKwh,
        row.trigger,
        row.payload);
    if (entry.trigger() == Trigger.REVISION) {
      Sql.update(
          "delete from plan where pool = ? and day = ? and revision = ? and trigger = ?",
          day.pool(),
          day.date(),
          row.revision - 1,
          row.trigger);
    }
    ChangedDays.mark(day.pool(), day.day(), now);
  }

  static long latestId(String pool) {
    return Sql.number("select max(id) from plan where pool = ?", pool);
  }

  private static Optional<PlanRow> last(PoolDay day, String condition) {
    return Sql.query(
            "select revision, planned_at, offers, committed, array_send(committed_kw),"
                + " array_send(firm_kw), at_risk_kwh, coalesce(trigger, payload::json ->>"
                + " 'trigger', ''), payload from plan where id = (select id from plan where pool ="
                + " ? and day = ?"
                + condition
                + " order by revision desc limit 1)",
            row ->
                new PlanRow(
                    row.getInt(1),
                    Objects.requireNonNull(Sql.instant(row, 2)),
                    row.getInt(3),
                    row.getBoolean(4),
                    Sql.values(row, 5),
                    Sql.values(row, 6),
                    row.getDouble(7),
                    row.getString(8),
                    row.getString(9)),
            day.pool(),
            day.date())
        .stream()
        .findFirst();
  }
}
