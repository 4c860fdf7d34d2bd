package io.flexpool.service.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonSource;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** The request for a day. */
@Entity
@Table(name = "request")
public class RequestRow extends PanacheEntityBase {
  @Id public long id;
  public String pool;
  public LocalDate day;
  public String payload;
  public boolean pending;

  public static void save(PoolDay day, Request request) {
    Sql.update(
        """
        insert into request (pool, day, payload, pending) values (?1, ?2, ?3, true)
        on conflict (pool, day) do update set payload = excluded.payload, pending = true
        where request.payload <> excluded.payload
        """,
        day.pool(),
        day.date(),
        RequestJson.write(request).toString());
  }

  public static Optional<RequestRow> of(PoolDay day) {
    return find("pool = ?1 and day = ?2", day.pool(), day.date()).firstResultOptional();
  }

  /** The days that the gate has yet to plan, earliest first. */
  public static List<PoolDay> pendingDays() {
    return RequestRow.<RequestRow>list("pending = true order by day, pool").stream()
        .map(row -> PoolRow.named(row.pool).day(row.day))
        .toList();
  }

  public Request request() {
    return RequestJson.read(JsonSource.parse(payload.getBytes(UTF_8), Integer.MAX_VALUE));
  }
}
