package io.flexpool.service.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.message.MeterAccess;
import io.flexpool.secret.Secrets;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Stores the logins that can do nothing but send readings. */
public final class MeterRows {
  private MeterRows() {}

  /** In order of id. */
  public static List<MeterAccess> of(String pool) {
    return List.copyOf(select("where pool = ?", pool).keySet());
  }

  /** Each login, with its password's hash. */
  public static Map<MeterAccess, String> all() {
    return select("");
  }

  public static Optional<MeterAccess> ofToken(String token) {
    return select("where token_hash = ?", Secrets.digest(token.getBytes(UTF_8))).keySet().stream()
        .findFirst();
  }

  /** In place of the one with its id, whose password ends. */
  public static void save(MeterAccess meter, String password) {
    Sql.update(
        "insert into meter values (?, ?, ?::text, ?, ?) on conflict (pool, id) do update set"
            + " station = excluded.station, password_hash = excluded.password_hash, token_hash ="
            + " excluded.token_hash",
        meter.pool(),
        meter.id(),
        meter.station(),
        Secrets.hash(password, Secrets.FAST),
        Secrets.digest(password.getBytes(UTF_8)));
  }

  /** Returns whether there was one. */
  public static boolean delete(String pool, String id) {
    return 0 < Sql.update("delete from meter where pool = ? and id = ?", pool, id);
  }

  private static Map<MeterAccess, String> select(String condition, Object... parameters) {
    return Sql.map(
        "select pool, id, station, password_hash from meter " + condition + " order by pool, id",
        row ->
            Map.entry(
                new MeterAccess(row.getString(1), row.getString(2), row.getString(3)),
                row.getString(4)),
        parameters);
  }
}
