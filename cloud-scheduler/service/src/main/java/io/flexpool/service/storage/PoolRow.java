package io.flexpool.service.storage;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.time.LocalDay;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;

/** A pool. Each of its days is planned at {@code gateTime} on the day before. */
@Entity
@Table(name = "pool")
public class PoolRow extends PanacheEntityBase {
  @Id public String id;
  public String zone;
  public LocalTime gateTime;

  protected PoolRow() {}

  public PoolRow(String id, ZoneId zone, LocalTime gateTime) {
    this.id = id;
    this.zone = zone.getId();
    this.gateTime = gateTime;
  }

  public static PoolRow named(String id) {
    return PoolRow.<PoolRow>findByIdOptional(Checks.id("pool", id))
        .orElseThrow(
            () -> new BadInputException(Fault.UNKNOWN_POOL, "there is no pool " + Text.quote(id)));
  }

  /** Waits until no other transaction, on any replica, is changing this pool's days. */
  public PoolRow locked() {
    getEntityManager()
        .createNativeQuery("select 1 from pg_advisory_xact_lock(hashtext(?1))")
        .setParameter(1, id)
        .getSingleResult();
    return this;
  }

  public PoolDay day(LocalDate date) {
    LocalDay day = new LocalDay(date, ZoneId.of(zone));
    return new PoolDay(id, day, day.plusDays(-1).at(gateTime));
  }
}
