package io.flexpool.service.storage;

import io.flexpool.message.Status;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A gateway: its enrolment and its last status. */
@Entity
@Table(name = "gateway")
public class GatewayRow extends PanacheEntityBase {
  /** Selects the gateways that an operator should look at. */
  public static final String NEEDS_ATTENTION =
      "revoked = false and (online = false or optedOut = true or note <> '')";

  @Id public long id;
  public String pool;
  public String asset;
  public String name;
  public @Nullable String passwordHash;
  public boolean revoked;
  public boolean online;
  public @Nullable Instant onlineSince;
  public String phase;
  public long revision;
  public boolean optedOut;
  public int daysLeft;
  public String note;
  public String health;
  public String agentVersion;
  public String profile;
  public String drive;

  /** An offline status is the gateway's will, which knows nothing else. */
  public static void save(String pool, Status status, Instant now) {
    Sql.update(
        """
        insert into gateway as g (pool, asset, online, online_since) values (?, ?, ?, ?)
        on conflict (pool, asset) do update
        set online = excluded.online, online_since = excluded.online_since
        where g.online <> excluded.online or g.online_since is null
        """,
        pool,
        status.asset(),
        status.online(),
        now);
    if (status.online()) {
      Sql.update(
          "update gateway set phase = ?, revision = ?, opted_out = ?, days_left = ?, note = ?,"
              + " health = ?, agent_version = ?, profile = ?, drive = ? where pool = ? and asset ="
              + " ?",
          status.phase(),
          status.revision(),
          status.optedOut(),
          status.daysLeft(),
          status.note(),
          status.health(),
          status.equipment().version(),
          status.equipment().profile(),
          status.equipment().drive(),
          pool,
          status.asset());
    }
  }

  /** Returns false, and changes nothing, if the gateway has credentials that still hold. */
  public static boolean enrol(String pool, String asset, String name, String passwordHash) {
    return 0
        < Sql.update(
            """
            insert into gateway as g (pool, asset, name, password_hash) values (?, ?, ?, ?)
            on conflict (pool, asset) do update
            set name = excluded.name, password_hash = excluded.password_hash, revoked = false
            where g.password_hash is null
            """,
            pool,
            asset,
            name,
            passwordHash);
  }

  public static void revoke(String pool, String asset) {
    Sql.update(
        """
        insert into gateway (pool, asset, revoked) values (?, ?, true)
        on conflict (pool, asset) do update set revoked = true, password_hash = null, online = false
        """,
        pool,
        asset);
  }

  public static Optional<GatewayRow> of(String pool, String asset) {
    return find("pool = ?1 and asset = ?2", pool, asset).firstResultOptional();
  }

  public static List<String> assets(String pool) {
    return Sql.query("select asset from gateway where pool = ?", row -> row.getString(1), pool);
  }

  /** The assets that cannot be counted on: revoked, opted out, or offline since that time. */
  public static Set<String> unavailable(String pool, Instant offlineSince) {
    return Set.copyOf(
        Sql.query(
            "select asset from gateway where pool = ? and (revoked or opted_out or (not online and"
                + " online_since <= ?))",
            row -> row.getString(1),
            pool,
            offlineSince));
  }
}
