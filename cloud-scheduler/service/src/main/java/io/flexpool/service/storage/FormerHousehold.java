package io.flexpool.service.storage;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Frees a revoked id for another household. The former one keeps all its data, and its place in the
 * statements, under an id of its own.
 */
public final class FormerHousehold {
  private static final int KEPT_CHARS = 50;

  private FormerHousehold() {}

  /** Returns the former household's new id. */
  public static String move(LockedPool held, String asset, Instant now) {
    String pool = held.row.id;
    String former =
        IntStream.iterate(1, n -> n + 1)
            .mapToObj(
                n ->
                    asset.substring(0, Math.min(asset.length(), KEPT_CHARS))
                        + "-former"
                        + (n == 1 ? "" : "-" + n))
            .filter(
                id ->
                    !Sql.exists("select from gateway where pool = ? and asset = ?", pool, id)
                        && !Sql.exists("select from offer where pool = ? and asset = ?", pool, id))
            .findFirst()
            .orElseThrow();
    // No login may outlive the change, since the new household's topics would be open to it.
    Sql.update(
        "update gateway set password_hash = null, next_password_hash = null, locked_out = true,"
            + " renewal = 0, renewal_hash = null where pool = ? and asset = ?",
        pool,
        asset);
    Sql.update(
        "update offer set payload = jsonb_set(payload::jsonb, '{asset}', to_jsonb(?::text))::text"
            + " where pool = ? and asset = ?",
        former,
        pool,
        asset);
    Erasure.dropPlannedActivations(pool, asset);
    Sql.update(
        "update audit set detail = ? || substr(detail, length(asset) + 1) where pool = ? and asset"
            + " = ?",
        former,
        pool,
        asset);
    for (String table :
        List.of(
            "slot_report",
            "activation",
            "offer",
            "station_day",
            "household_balance",
            "audit",
            "gateway")) {
      Sql.update(
          "update " + table + " set asset = ? where pool = ? and asset = ?", former, pool, asset);
    }
    OutboxRow.clear(Erasure.retained(pool, asset).toList(), now);
    // As after any new password, it is counted on only once it has used that.
    Sql.update(
        "insert into gateway (pool, asset, household_since, lock_out_at) values (?, ?, ?, ?)",
        pool,
        asset,
        now,
        now);
    return former;
  }
}
