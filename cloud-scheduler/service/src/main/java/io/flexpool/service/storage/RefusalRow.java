package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

/** A message or a call that was refused. */
@Entity
@Table(name = "refusal")
public class RefusalRow extends PanacheEntityBase {
  public static final int KEPT = 1000;

  /** A message quotes at least so much of a text. */
  private static final int QUOTED_CHARS = 30;

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public Instant at;
  public String place;
  public String cause;
  public String detail;

  protected RefusalRow() {}

  public RefusalRow(Instant at, String place, String cause, String detail) {
    this.at = at;
    this.place = place;
    this.cause = cause;
    this.detail = detail;
  }

  public static void keepLatest() {
    Sql.update(
        "delete from refusal where id <= (select id from refusal order by id desc offset ? limit"
            + " 1)",
        KEPT);
  }

  /**
   * Deletes those of a pool that hold a household's id or its name, which a message may quote only
   * in part.
   */
  static void deleteNaming(String pool, String asset, String name) {
    Sql.update(
        "delete from refusal where position(? in place || '/') > 0 and (place || ' ' || detail ~ ?"
            + " or ? <> '' and position(lower(?) in lower(detail)) > 0)",
        "/" + pool + "/",
        "(?<![\\w-])" + asset + "(?![\\w-])",
        name,
        name.substring(0, Math.min(name.length(), QUOTED_CHARS)));
  }

  public static PanacheQuery<RefusalRow> newestFirst() {
    return find("order by id desc");
  }
}
