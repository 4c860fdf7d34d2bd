package io.flexpool.service.storage;

import io.flexpool.service.fleet.Attention;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A gateway: its enrolment and its last status.
 *
 * @param online whether it says so, and is not silent
 * @param since when it last came or went; null if it has never connected
 * @param silent it has not said that it is gone, but its reports have stopped
 * @param steeredUntil how long it may go on steering, unless it has confirmed its release
 * @param deliveredPercent of its share of the promises of the last 30 days; null without any
 * @param tariff the id of the one that it is on today; null for the default
 * @param lastContact when it was last heard, to within a minute or so; null if never
 * @param attention why it needs a look; null if it does not
 * @param behind whether its agent is older than the version that gateways should run
 * @param waitsFor what the operator has asked for that is not done yet, in a few words
 */
public record GatewayRow(
    String asset,
    String name,
    boolean online,
    String phase,
    long revision,
    @Nullable Instant since,
    boolean optedOut,
    int daysLeft,
    String note,
    boolean revoked,
    String health,
    String agentVersion,
    String profile,
    String drive,
    boolean silent,
    Release release,
    @Nullable Instant steeredUntil,
    @Nullable Double deliveredPercent,
    @Nullable String station,
    @Nullable String tariff,
    @Nullable Instant lastContact,
    @Nullable Attention attention,
    boolean behind,
    @Nullable String waitsFor) {
  /** What became of the activations that a gateway held when its login was last ended. */
  public enum Release {
    /** It held none. */
    NONE,
    /** Its old login still works, until it confirms. */
    PENDING,
    CONFIRMED,
    UNCONFIRMED
  }

  public static List<String> assets(String pool) {
    return List.copyOf(names(pool).keySet());
  }

  /** By asset. */
  public static Map<String, String> names(String pool) {
    return Sql.map(
        "select asset, name from gateway where pool = ?",
        row -> Map.entry(row.getString(1), row.getString(2)),
        pool);
  }

  public static void rename(String pool, String asset, String name) {
    Sql.update("update gateway set name = ? where pool = ? and asset = ?", name, pool, asset);
  }

  /** Those do not say their version. */
  public static boolean anyOfFirstRelease(String pool) {
    return !Sql.query(
            "select asset from gateway where pool = ? and not revoked and online_since is not null"
                + " and agent_version = '' limit 1",
            row -> row.getString(1),
            pool)
        .isEmpty();
  }
}
