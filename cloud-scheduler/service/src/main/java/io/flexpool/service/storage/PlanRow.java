package io.flexpool.service.storage;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonSource;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.DayPlanJson;
import io.flexpool.series.SlotValues;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/**
 * One attempt to plan a day. The payload is its plan or, if it has none, the answer that it got.
 */
@Entity
@Table(name = "plan")
public class PlanRow extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public String pool;
  public LocalDate day;
  public int revision;
  public Instant plannedAt;
  public int offers;
  public boolean committed;
  public double[] committedKw;
  public double[] firmKw;
  public double atRiskKwh;
  public String trigger;
  public String payload;

  /** A row without its payload. {@code firmKw} is empty for a plan that stated no confidence. */
  public record Summary(
      long id,
      int revision,
      Instant plannedAt,
      int offers,
      boolean committed,
      SlotValues committedKw,
      SlotValues firmKw,
      double atRiskKwh) {
    public String payload() {
      return column("payload");
    }

    public String trigger() {
      return column("coalesce(trigger, payload::json ->> 'trigger')");
    }

    /** Of a row that is committed. */
    public DayPlan plan() {
      return DayPlanJson.read(JsonSource.parseOwn(payload()), committedKw);
    }

    private String column(String name) {
      return Sql.query("select " + name + " from plan where id = ?", row -> row.getString(1), id)
          .get(0);
    }
  }

  protected PlanRow() {}

  private PlanRow(PoolDay day, Instant now, String trigger) {
    this.pool = day.pool();
    this.day = day.date();
    this.revision = latest(day).map(Summary::revision).orElse(0) + 1;
    this.plannedAt = now;
    this.offers = OfferRow.countOf(day);
    this.trigger = trigger;
    this.committedKw = new double[day.day().slots()];
    this.firmKw = committedKw;
    this.payload = "";
  }

  public static PlanRow save(
      PoolDay day, Instant now, String trigger, DayPlan plan, double atRiskKwh) {
    PlanRow row = new PlanRow(day, now, trigger);
    row.committed = true;
    row.committedKw = plan.plan().committedKw().toArray();
    row.firmKw = plan.firmKw().toArray();
    row.atRiskKwh = atRiskKwh;
    row.payload = DayPlanJson.write(plan).toString();
    row.persist();
    ChangedDays.mark(day.pool(), day.day(), now);
    return row;
  }

  public static PlanRow saveRefusal(PoolDay day, Instant now, String trigger, JsonBuilder answer) {
    PlanRow row = new PlanRow(day, now, trigger);
    row.payload =
        answer
            .put("start", day.day().start())
            .put("trigger", trigger)
            .put("revision", row.revision)
            .put("planned_at", now)
            .put("offers", row.offers)
            .toString();
    row.persist();
    ChangedDays.mark(day.pool(), day.day(), now);
    return row;
  }

  /** The later days that were planned ahead of their gates. */
  public static List<LocalDate> daysAfter(PoolDay day) {
    return Sql.query(
        "select distinct day from plan where pool = ? and day > ? and committed order by day",
        row -> row.getObject(1, LocalDate.class),
        day.pool(),
        day.date());
  }

  public static Optional<Summary> latest(PoolDay day) {
    return last(day, false);
  }

  public static Optional<Summary> inForce(PoolDay day) {
    return last(day, true);
  }

  private static Optional<Summary> last(PoolDay day, boolean onlyCommitted) {
    return getEntityManager()
        .createQuery(
            """
            select id, revision, plannedAt, offers, committed, committedKw, firmKw, atRiskKwh
            from PlanRow where pool = ?1 and day = ?2 and committed in (true, ?3) order by revision desc
            """,
            Object[].class)
        .setParameter(1, day.pool())
        .setParameter(2, day.date())
        .setParameter(3, onlyCommitted)
        .setMaxResults(1)
        .getResultList()
        .stream()
        .findFirst()
        .map(
            row ->
                new Summary(
                    (Long) row[0],
                    (Integer) row[1],
                    (Instant) row[2],
                    (Integer) row[3],
                    (Boolean) row[4],
                    SlotValues.of((double[]) row[5]),
                    SlotValues.of((double[]) row[6]),
                    (Double) row[7]));
  }
}
