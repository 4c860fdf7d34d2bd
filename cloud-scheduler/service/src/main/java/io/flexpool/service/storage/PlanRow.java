package io.flexpool.service.storage;

import io.flexpool.json.JsonBuilder;
import io.flexpool.series.SlotValues;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Optional;

/** One attempt to plan a day. The payload is the document that the API shows. */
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
  public String payload;

  /**
   * A row without its document, which can run to megabytes. {@code firmKw} is empty for a plan that
   * stated no confidence.
   */
  public record Summary(
      long id,
      int revision,
      Instant plannedAt,
      int offers,
      SlotValues committedKw,
      SlotValues firmKw,
      double atRiskKwh) {
    public String payload() {
      return Sql.query("select payload from plan where id = ?", row -> row.getString(1), id).get(0);
    }
  }

  protected PlanRow() {}

  /** {@code committedKw} is empty for a request that was not met. */
  public PlanRow(
      PoolDay day,
      Instant now,
      Optional<SlotValues> committedKw,
      SlotValues firmKw,
      double atRiskKwh,
      JsonBuilder document) {
    this.pool = day.pool();
    this.day = day.date();
    this.revision = latest(day).map(Summary::revision).orElse(0) + 1;
    this.plannedAt = now;
    this.offers = OfferRow.countOf(day);
    this.committed = committedKw.isPresent();
    this.committedKw = committedKw.orElse(SlotValues.constant(day.day().slots(), 0)).toArray();
    this.firmKw = firmKw.toArray();
    this.atRiskKwh = atRiskKwh;
    this.payload =
        document.put("revision", revision).put("planned_at", now).put("offers", offers).toString();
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
            "select id, revision, plannedAt, offers, committedKw, firmKw, atRiskKwh from PlanRow"
                + " where pool = ?1 and day = ?2 and committed in (true, ?3) order by revision"
                + " desc",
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
                    SlotValues.of((double[]) row[4]),
                    SlotValues.of((double[]) row[5]),
                    (Double) row[6]));
  }
}
