package io.flexpool.service.storage;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.service.operation.rules.DayRequest;
import io.flexpool.service.operation.rules.PoolDay;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The days' requests. */
public final class RequestRows {
  private RequestRows() {}

  /** Withdrawn ones included. */
  public static List<DayRequest> of(PoolDay day) {
    return Sql.query(
        "select name, priority, payload, status, short_kwh, array_send(promised_kw), pending,"
            + " objective from request where pool = ? and day = ? order by priority, name",
        row ->
            new DayRequest(
                item(row.getString(1), row.getInt(2), JsonSource.parseOwn(row.getString(3))),
                DayRequest.Status.valueOf(row.getString(4)),
                row.getDouble(5),
                Sql.values(row, 6),
                row.getBoolean(7),
                row.getString(8)),
        day.pool(),
        day.date());
  }

  public static List<DayRequest> live(PoolDay day) {
    return of(day).stream().filter(DayRequest::isLive).toList();
  }

  public static Optional<DayRequest> live(PoolDay day, String id) {
    return live(day).stream().filter(request -> request.id().equals(id)).findFirst();
  }

  /** Of a day and all after it. */
  public static long countNotMet(PoolDay first) {
    return Sql.number(
        "select count(*) from request where pool = ? and day >= ? and status = 'NOT_MET'",
        first.pool(),
        first.date());
  }

  public static boolean anyOf(String pool) {
    return Sql.exists("select from request where pool = ?", pool);
  }

  /** Writes those that differ from what is stored. */
  static void save(PoolDay day, List<DayRequest> requests) {
    List<DayRequest> stored = of(day);
    Sql.batch(
"""
insert into request (pool, day, name, priority, payload, status, short_kwh, promised_kw, pending, objective)
values (?, ?, ?, ?, ?, ?, ?, ?, ?, cast(? as text))
on conflict (pool, day, name) do update
  set priority = excluded.priority, payload = excluded.payload, status = excluded.status,
      short_kwh = excluded.short_kwh, promised_kw = excluded.promised_kw,
      pending = excluded.pending, objective = excluded.objective
""",
        requests.stream()
            .filter(request -> !stored.contains(request))
            .map(request -> columns(day, request))
            .toList());
  }

  /** Whether a live request of a day, or of a later one, names a station. */
  public static boolean anyAt(PoolDay first, String station) {
    return Sql.exists(
        "select from request where pool = ? and day >= ? and status <> 'WITHDRAWN' and"
            + " payload::jsonb ->> 'station' = ?",
        first.pool(),
        first.date(),
        station);
  }

  private static Agenda.Item item(String id, int priority, JsonObject payload) {
    Agenda.Item read = RequestJson.readItem(id, payload);
    return new Agenda.Item(id, priority, read.request(), read.station());
  }

  private static JsonBuilder payload(Agenda.Item item) {
    JsonBuilder json = RequestJson.write(item.request());
    String station = item.station();
    return station == null ? json : json.put("station", station);
  }

  private static @Nullable Object[] columns(PoolDay day, DayRequest request) {
    return new @Nullable Object[] {
      day.pool(),
      day.date(),
      request.id(),
      request.item().priority(),
      payload(request.item()).toString(),
      request.status().name(),
      request.shortKwh(),
      request.promisedKw(),
      request.dueAtGate(),
      request.objective()
    };
  }
}
