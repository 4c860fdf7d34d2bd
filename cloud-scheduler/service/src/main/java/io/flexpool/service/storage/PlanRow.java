package io.flexpool.service.storage;

import io.flexpool.json.JsonBuilder;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.LocalDate;
import java.util.Optional;

/** One attempt to plan a day, as the API shows it. */
@Entity
@Table(name = "plan")
public class PlanRow extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public String pool;
  public LocalDate day;
  public int revision;
  public boolean committed;
  public String payload;

  protected PlanRow() {}

  private PlanRow(PoolDay day, int revision, boolean committed, String payload) {
    this.pool = day.pool();
    this.day = day.date();
    this.revision = revision;
    this.committed = committed;
    this.payload = payload;
  }

  /** Stores a document under the day's next revision, which is added to it. */
  public static PlanRow append(PoolDay day, boolean committed, JsonBuilder document) {
    int revision = latest(day).map(plan -> plan.revision).orElse(0) + 1;
    PlanRow row =
        new PlanRow(day, revision, committed, document.put("revision", revision).toString());
    row.persist();
    return row;
  }

  public static Optional<PlanRow> latest(PoolDay day) {
    return find("pool = ?1 and day = ?2 order by revision desc", day.pool(), day.date())
        .firstResultOptional();
  }

  public static Optional<PlanRow> inForce(PoolDay day) {
    return find(
            "pool = ?1 and day = ?2 and committed = true order by revision desc",
            day.pool(),
            day.date())
        .firstResultOptional();
  }
}
