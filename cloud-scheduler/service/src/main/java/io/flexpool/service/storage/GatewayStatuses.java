package io.flexpool.service.storage;

import io.flexpool.message.Status;
import io.flexpool.message.StatusDetails;
import io.flexpool.message.Topic;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/** Stores what gateways say of themselves. */
public final class GatewayStatuses {
  private GatewayStatuses() {}

  /**
   * An offline status is the gateway's will, which knows nothing else, or says why its agent cannot
   * start. A {@code retained} one may be of any age, so it is no sign of life.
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
      saveOnline(pool, status, now);
    } else if (!status.health().isEmpty()) {
      Sql.update(
          "update gateway set health_since = case when health = ? then health_since else ? end,"
              + " health = ?, note = ?, agent_version = ? where pool = ? and asset = ?",
          status.health(),
          now,
          status.health(),
          status.note(),
          status.equipment().version(),
          pool,
          status.asset());
    }
  }

  private static void saveOnline(String pool, Status status, Instant now) {
    Optional<StatusDetails> details = Optional.ofNullable(status.details());
    Sql.update(
        """
        update gateway
        set health_since = case when health = ? and (note = '') = ? then health_since else ? end,
          opted_out_since = case when opted_out then opted_out_since else ? end, opted_out_until = ?::timestamptz,
          phase = ?, revision = ?, opted_out = ?, days_left = ?, note = ?, health = ?,
          agent_version = ?, profile = ?, drive = ?, managed = ?, has_page = ?, can_renew = ?
        where pool = ? and asset = ?
        """,
        status.health(),
        status.note().isEmpty(),
        now,
        now,
        details.map(StatusDetails::optedOutUntil).orElse(null),
        status.phase(),
        status.revision(),
        status.optedOut(),
        status.daysLeft(),
        status.note(),
        status.health(),
        status.equipment().version(),
        status.equipment().profile(),
        status.equipment().drive(),
        details.isPresent(),
        details.filter(StatusDetails::hasPage).isPresent(),
        details.map(StatusDetails::login).isPresent(),
        pool,
        status.asset());
  }

  /**
   * For a status that was cleared on the broker. It makes no gateway known. Just after an id has
   * changed hands, it is the former household's.
   */
  public static void clear(Topic topic, Instant now) {
    Sql.update(
        "update gateway set online = false, online_since = ? where pool = ? and asset = ? and"
            + " online and coalesce(household_since < ?, true)",
        now,
        topic.pool(),
        topic.asset(),
        now.minusSeconds(60));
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
