package io.flexpool.service.storage;

import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import java.time.Instant;
import java.util.Set;

/** Stores what gateways say of themselves. */
public final class GatewayStatuses {
  private GatewayStatuses() {}

  /**
   * An offline status is the gateway's will, which knows nothing else. A {@code retained} one may
   * be of any age, so it is no sign of life.
   */
  public static void save(String pool, Status status, boolean retained, Instant now) {
    Sql.update(
        """
        insert into gateway as g (pool, asset, online, online_since, heard_at) values (?, ?, ?, ?, ?)
        on conflict (pool, asset) do update
        set online = excluded.online, online_since = excluded.online_since, heard_at = excluded.heard_at
        where (g.online <> excluded.online or g.online_since is null) and not (? and g.locked_out)
        """,
        pool,
        status.asset(),
        status.online(),
        now,
        now,
        retained);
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

  /** For a status that was cleared on the broker. It makes no gateway known. */
  public static void clear(Topic topic, Instant now) {
    Sql.update(
        "update gateway set online = false, online_since = ? where pool = ? and asset = ? and"
            + " online",
        now,
        topic.pool(),
        topic.asset());
  }

  /** All that a revoked gateway may still say. Returns whether its release was awaited. */
  public static boolean confirmRelease(String pool, Status status) {
    return Sql.update(
            "update gateway set revision = greatest(revision, ?) where pool = ? and asset = ? and"
                + " revision < release_revision",
            status.revision(),
            pool,
            status.asset())
        > 0;
  }

  /** A row that another session holds is skipped, as that one has heard of the gateway too. */
  public static void heard(String pool, Set<String> assets, Instant now) {
    Sql.update(
        """
        update gateway set heard_at = ? where id in (
          select id from gateway where pool = ? and asset = any (?) and online
            and (heard_at is null or heard_at not between ? and ?)
          for update skip locked)
        """,
        now,
        pool,
        assets.toArray(String[]::new),
        now.minusSeconds(60),
        now);
  }
}
