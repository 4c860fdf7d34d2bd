package io.flexpool.service.storage;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The channels for alerts, and what each is still to be told. Its times are the database's. */
public final class Notifications {
  private Notifications() {}

  /** One that this replica is to send now. */
  public record Due(long id, long incident, boolean ofEnd) {}

  /** By name, their settings as JSON. */
  public static Map<String, String> channels() {
    return Sql.map(
        "select name, settings from alert_channel order by name",
        row -> Map.entry(row.getString(1), row.getString(2)));
  }

  /** What waits for it is tried again at once. */
  public static void putChannel(String name, String settings) {
    Sql.update(
        "insert into alert_channel values (?, ?) on conflict (name) do update set settings ="
            + " excluded.settings",
        name,
        settings);
    Sql.update(
        "update notification set due_at = now(), attempts = 0 where channel = ? and failure is not"
            + " null",
        name);
  }

  public static boolean deleteChannel(String name) {
    return Sql.update("delete from alert_channel where name = ?", name) > 0;
  }

  /** By channel, why something that waits for it has failed. */
  public static Map<String, String> failures() {
    return Sql.map(
        "select channel, min(failure) from notification where not sent and failure is not null"
            + " group by 1",
        row -> Map.entry(row.getString(1), row.getString(2)));
  }

  /** Every channel hears of each open incident, and of the end of each that it was to hear of. */
  public static void queue() {
    IncidentRow.flush();
    Sql.update(
        """
        insert into notification (incident, channel, of_end)
        select i.id, c.name, false from incident i, alert_channel c where raised_at is not null and ended_at is null
          and not exists (select from notification where incident = i.id and channel = c.name)
        union all
        select i.id, channel, true from notification n join incident i on i.id = n.incident where ended_at is not null
          and not exists (select from notification where incident = i.id and channel = n.channel and of_end)
        order by 1
        """);
  }

  /**
   * For an incident that was not stored while it lasted. Some channels have been told of it
   * already.
   */
  public static void queueLate(long incident, Set<String> told) {
    Sql.update(
        "insert into notification (incident, channel, of_end, sent) select ?, name, false, name ="
            + " any (?) from alert_channel on conflict do nothing",
        incident,
        told.toArray(String[]::new));
  }

  /**
   * A channel's oldest, if it is due. No other replica takes it for a minute. One that has failed
   * for three days is given up, so that it holds up no other.
   */
  public static Optional<Due> take(String channel) {
    return Sql.query(
            """
            update notification set due_at = now() + interval '1 minute', attempts = attempts + 1
            where id = (select min(id) from notification where channel = ? and not sent and attempts < 300) and due_at <= now()
            returning id, incident, of_end
            """,
            row -> new Due(row.getLong(1), row.getLong(2), row.getBoolean(3)),
            channel)
        .stream()
        .findFirst();
  }

  public static void markSent(long id) {
    Sql.update("update notification set sent = true, failure = null where id = ?", id);
  }

  /** It is tried again after 10 seconds at first, and every 15 minutes at last. */
  public static void markFailed(long id, String failure) {
    Sql.update(
        "update notification set failure = ?, due_at = now() + least(5 * 2 ^ attempts, 900) *"
            + " interval '1 second' where id = ?",
        failure,
        id);
  }
}
