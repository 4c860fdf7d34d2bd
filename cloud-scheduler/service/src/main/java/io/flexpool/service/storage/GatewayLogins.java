package io.flexpool.service.storage;

import io.flexpool.message.GatewayAccess;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives and ends gateways' logins. */
public final class GatewayLogins {
  private GatewayLogins() {}

  /** Returns false, and changes nothing, if the gateway has credentials that still hold. */
  public static boolean enrol(
      String pool, String asset, String name, String passwordHash, Instant now) {
    return 0
        < Sql.update(
            """
            insert into gateway as g (pool, asset, name, password_hash, enrolled_at) values (?, ?, ?, ?, ?)
            on conflict (pool, asset) do update
            set name = excluded.name, password_hash = excluded.password_hash, revoked = false, revoked_at = null,
              locked_out = g.lock_out_at is not null, login = 0, enrolled_at = excluded.enrolled_at
            where g.password_hash is null or g.revoked
            """,
            pool,
            asset,
            name,
            passwordHash,
            now);
  }

  /** By asset, for each that has a login or was revoked, which of the two. */
  public static Map<String, Boolean> revokedOfKnown(String pool) {
    return Sql.map(
        "select asset, revoked from gateway where pool = ? and (revoked or password_hash is not"
            + " null)",
        row -> Map.entry(row.getString(1), row.getBoolean(2)),
        pool);
  }

  /** Its messages are refused from now on, but its login stays for {@link #scheduleLockOut}. */
  public static void revoke(String pool, String asset, Instant now) {
    Sql.update(
        """
        insert into gateway as g (pool, asset, revoked, revoked_at) values (?, ?, true, ?)
        on conflict (pool, asset) do update
        set revoked = true, revoked_at = coalesce(g.revoked_at, excluded.revoked_at), online = false
        """,
        pool,
        asset,
        now);
  }

  /** The login ends at a time, or once the gateway confirms its release. The next one follows. */
  public static void scheduleLockOut(
      String pool, String asset, Instant at, @Nullable String nextHash) {
    Sql.update(
        "update gateway set lock_out_at = ?, locked_out = false, next_password_hash = ?::text where"
            + " pool = ? and asset = ?",
        at,
        nextHash,
        pool,
        asset);
  }

  public static void awaitRelease(String pool, String asset, long revision, Instant steeredUntil) {
    Sql.update(
        "update gateway set release_revision = ?, steered_until = ? where pool = ? and asset = ?",
        revision,
        steeredUntil,
        pool,
        asset);
  }

  /** Ends the logins that are due. Returns the assets that did not confirm their release. */
  public static List<String> lockOutDue(String pool, Instant now) {
    return Sql.query(
        """
        with ended as (
          update gateway
          set password_hash = next_password_hash, next_password_hash = null, login = 0, locked_out = true, lock_out_at = ?,
            online = false, online_since = case when online then ? else online_since end
          where pool = ? and not locked_out and lock_out_at is not null and (lock_out_at <= ? or revision >= release_revision)
          returning asset, revision < release_revision and steered_until > ? as unreleased)
        select asset from ended where unreleased
        """,
        row -> row.getString(1),
        now,
        now,
        pool,
        now,
        now);
  }

  /** Finds those that are back under a new login, and counts on them again. */
  public static Set<String> readmit(String pool) {
    return Set.copyOf(
        Sql.query(
            """
            update gateway g set lock_out_at = null, locked_out = false
            where pool = ? and lock_out_at is not null and locked_out and not revoked
              and (online or exists (select from offer o where o.pool = g.pool and o.asset = g.asset
                and o.day >= lock_out_at::date - 1 and o.issued_at > lock_out_at))
            returning asset
            """,
            row -> row.getString(1),
            pool));
  }

  /** Those that are to do nothing, whatever the pool does. */
  public static Set<String> released(String pool) {
    return Set.copyOf(
        Sql.query(
            "select asset from gateway where pool = ? and lock_out_at is not null",
            row -> row.getString(1),
            pool));
  }

  /** Whether a login is about to end, or a gateway may come back under a new one. */
  public static boolean anyEnding(String pool) {
    return Sql.exists(
        "select from gateway where pool = ? and lock_out_at is not null and not (locked_out and"
            + " revoked)",
        pool);
  }

  /** A login that holds, with its password's hash. */
  public record Login(GatewayAccess gateway, String username, String hash) {}

  /** A gateway has two while its login is renewed. */
  public static List<Login> all() {
    return Sql.query(
        """
        select pool, asset, login, password_hash from gateway where password_hash is not null
        union all select pool, asset, renewal, renewal_hash from gateway where renewal_hash is not null
        order by 1, 2, 3
        """,
        row -> {
          GatewayAccess gateway = new GatewayAccess(row.getString(1), row.getString(2));
          return new Login(gateway, gateway.username(row.getLong(3)), row.getString(4));
        });
  }

  /** What tells this installation from others. */
  public static String installation() {
    return Sql.query("select id from installation", row -> row.getString(1)).get(0);
  }
}
