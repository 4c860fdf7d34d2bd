package io.flexpool.service.storage;

import io.flexpool.message.Topic;
import io.flexpool.secret.Secrets;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Deletes a household's data, or a whole pool's. */
public final class Erasure {
  /** It cannot be taken for an id, which has no brackets. */
  public static final String ERASED = "(erased)";

  private Erasure() {}

  /** Its part of past statements stays under no name, so that their sums do not change. */
  public static void household(LockedPool held, String asset, Instant now) {
    String pool = held.row.id;
    Sql.update(
        "update day_balance set fixed = true where (pool, day) in (select pool, day from"
            + " household_balance where pool = ? and asset = ? and activations + feedback_minutes >"
            + " 0)",
        pool,
        asset);
    Sql.update(
        "update household_balance set asset = ? where pool = ? and asset = ?",
        ERASED + " " + Secrets.random().substring(0, 8),
        pool,
        asset);
    String name = GatewayRow.names(pool).getOrDefault(asset, "");
    dropPlannedActivations(pool, asset);
    for (String table : List.of("slot_report", "activation", "offer", "station_day", "gateway")) {
      Sql.update("delete from " + table + " where pool = ? and asset = ?", pool, asset);
    }
    Sql.update(
        "update audit set detail = ?, asset = null where pool = ? and asset = ?",
        ERASED,
        pool,
        asset);
    RefusalRow.deleteNaming(pool, asset, name);
    OutboxRow.clear(retained(pool, asset).toList(), now);
  }

  /** The audit trail stays, without the ids of gateways. */
  public static void pool(LockedPool held, Instant now) {
    String pool = held.row.id;
    List<String> topics =
        Stream.of(
                GatewayRow.assets(pool).stream().flatMap(asset -> retained(pool, asset)),
                Sql.query(
                    "delete from outbox where starts_with(topic, ?) returning topic",
                    row -> row.getString(1),
                    Topic.prefix(pool))
                    .stream())
            .flatMap(each -> each)
            .distinct()
            .toList();
    for (String table :
        List.of(
            "slot_report",
            "activation",
            "offer",
            "plan",
            "plan_basis",
            "request",
            "forecast",
            "price",
            "changed_day",
            "day_balance",
            "closed_month",
            "payment",
            "gateway")) {
      Sql.update("delete from " + table + " where pool = ?", pool);
    }
    Sql.update(
        "update audit set detail = ?, asset = null where pool = ? and asset is not null",
        ERASED,
        pool);
    Sql.update("delete from refusal where position(? in place || '/') > 0", "/" + pool + "/");
    AccountRow.forgetPool(pool);
    Sql.update("delete from pool where id = ?", pool);
    OutboxRow.clear(topics, now);
  }

  /** The oldest plans list their activations, which are stored by themselves too. */
  static void dropPlannedActivations(String pool, String asset) {
    Sql.update(
        "update plan set payload = (payload::jsonb - 'activations')::text where pool = ? and"
            + " position(? in payload) > 0 and committed",
        pool,
        "\"" + asset + "\"");
  }

  static Stream<String> retained(String pool, String asset) {
    return Stream.of(Topic.Kind.SETPOINTS, Topic.Kind.STATUS, Topic.Kind.MANAGEMENT)
        .map(kind -> new Topic(pool, asset, kind).name());
  }
}
