package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A time for which an alert's condition held. {@code pool} is empty for the service as a whole. */
@Entity
@Table(name = "incident")
public class IncidentRow extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public String alert;
  public String pool;
  public Instant beganAt;
  public Instant seenAt;
  public @Nullable Instant raisedAt;
  public @Nullable Instant endedAt;

  protected IncidentRow() {}

  public IncidentRow(String alert, String pool, Instant beganAt) {
    this.alert = alert;
    this.pool = pool;
    this.beganAt = beganAt;
    this.seenAt = beganAt;
  }

  /** The caller's transaction has them to itself. */
  public static List<IncidentRow> lockOpen() {
    Sql.lock("incidents");
    return list("endedAt is null");
  }

  /** The open ones first, and then the latest. */
  public static PanacheQuery<IncidentRow> raised() {
    return find("raisedAt is not null order by endedAt desc nulls first, id desc");
  }

  /** The same for some pools, and for the service as a whole. */
  public static PanacheQuery<IncidentRow> raised(List<String> pools) {
    return find(
        "raisedAt is not null and (pool = '' or pool in ?1) order by endedAt desc nulls first, id"
            + " desc",
        pools);
  }

  /** One that another replica has noted for the same time. */
  public static Optional<IncidentRow> endedSince(String alert, Instant time) {
    return find("alert = ?1 and endedAt >= ?2", alert, time).firstResultOptional();
  }
}
