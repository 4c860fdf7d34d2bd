package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Who asked for what. */
@Entity
@Table(name = "audit")
public class AuditRow extends PanacheEntityBase {
  private static final int FAILED_LOGINS_KEPT = 10_000;

  @Id public long id;
  public Instant at;
  public String actor;
  public @Nullable String pool;
  public @Nullable String asset;
  public String action;
  public String detail;

  /** Call it in the transaction of the change, so that both happen or neither does. */
  public static void add(
      Instant at, String actor, @Nullable String pool, String action, String detail) {
    Sql.update(
        "insert into audit (at, actor, pool, action, detail) values (?, ?, cast(? as text), ?, ?)",
        at,
        actor,
        pool,
        action,
        detail);
  }

  /**
   * The same for an entry about one gateway, which goes with its household's data. Its detail is
   * the id, and then any {@code more}.
   */
  public static void addAbout(
      Instant at, String actor, String pool, String asset, String action, String more) {
    Sql.update(
        "insert into audit (at, actor, pool, asset, action, detail) values (?, ?, ?, ?, ?, ?)",
        at,
        actor,
        pool,
        asset,
        action,
        more.isEmpty() ? asset : asset + ": " + more);
  }

  /** Anybody can cause these, so only the latest are kept. */
  public static void addFailedLogin(Instant at, String actor, String detail) {
    add(at, actor, null, "login_failed", detail);
    Sql.update(
        "delete from audit where action = 'login_failed' and id <= (select id from audit where"
            + " action = 'login_failed' order by id desc offset ? limit 1)",
        FAILED_LOGINS_KEPT);
  }

  public static List<AuditRow> about(String pool, String asset) {
    return list("pool = ?1 and asset = ?2 order by id", pool, asset);
  }

  /** {@code flexpool backup} adds these. */
  public static Optional<Instant> lastScheduledBackup() {
    return Sql.query(
            "select max(at) from audit where action = 'scheduled_backup'",
            row -> Optional.ofNullable(Sql.instant(row, 1)))
        .get(0);
  }

  public static PanacheQuery<AuditRow> newestFirst() {
    return find("order by id desc");
  }

  public static PanacheQuery<AuditRow> newestFirst(List<String> pools) {
    return find("pool in ?1 order by id desc", pools);
  }
}
