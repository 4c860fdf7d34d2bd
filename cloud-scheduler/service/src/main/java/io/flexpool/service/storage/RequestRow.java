package io.flexpool.service.storage;

import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonSource;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.LocalDate;
import java.util.Optional;

/** The request for a day. */
@Entity
@Table(name = "request")
public class RequestRow extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public String pool;
  public LocalDate day;
  public String payload;
  public boolean pending;
  public boolean standing;

  protected RequestRow() {}

  private RequestRow(PoolDay day) {
    this.pool = day.pool();
    this.day = day.date();
    this.payload = "";
  }

  /** Call it under the pool's lock. The same request again changes nothing. */
  public static RequestRow save(PoolDay day, Request request, boolean standing) {
    RequestRow row = of(day).orElseGet(() -> new RequestRow(day));
    String payload = RequestJson.write(request).toString();
    row.pending |= !payload.equals(row.payload);
    row.payload = payload;
    row.standing = standing;
    row.persist();
    return row;
  }

  public static Optional<RequestRow> of(PoolDay day) {
    return find("pool = ?1 and day = ?2", day.pool(), day.date()).firstResultOptional();
  }

  public Request request() {
    return RequestJson.read(JsonSource.parseOwn(payload));
  }
}
