package io.flexpool.service.storage;

import io.flexpool.message.Status;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;

/** The last status of a gateway. */
@Entity
@Table(name = "gateway")
public class GatewayRow extends PanacheEntityBase {
  @Id public long id;
  public String pool;
  public String asset;
  public boolean online;
  public String phase;
  public long revision;
  public Instant updatedAt;

  /** An offline status is the gateway's will, which knows neither phase nor revision. */
  public static void save(String pool, Status status, Instant now) {
    Sql.update(
        """
        insert into gateway (pool, asset, online, phase, revision, updated_at)
        values (?1, ?2, ?3, ?4, ?5, ?6)
        on conflict (pool, asset) do update
        set online = excluded.online, updated_at = excluded.updated_at,
            phase = case when excluded.online then excluded.phase else gateway.phase end,
            revision = case when excluded.online then excluded.revision else gateway.revision end
        """,
        pool,
        status.asset(),
        status.online(),
        status.phase(),
        status.revision(),
        now);
  }

  public static List<GatewayRow> of(String pool) {
    return list("pool = ?1 order by asset", pool);
  }
}
