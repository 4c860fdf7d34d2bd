package io.flexpool.service.storage;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonSource;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.Reserve;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.time.LocalDay;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A pool. Each of its days is planned at {@code gateTime} on the day before. */
@Entity
@Table(name = "pool")
public class PoolRow extends PanacheEntityBase {
  @Id public String id;
  public String zone;
  public LocalTime gateTime;
  public @Nullable Double latitude;
  public @Nullable Double longitude;
  public boolean openMeteo;
  public @Nullable String objective;
  public boolean stopped;

  /** The share of shifts that is kept back, and the last day whose delivery went into it. */
  public double reserve = Reserve.INITIAL;

  public @Nullable LocalDate reserveDay;
  public double confidence = Policy.DEFAULT_CONFIDENCE;
  public double controlPercent;
  public @Nullable String trackRecord;
  public @Nullable String priceSource;
  public @Nullable String biddingZone;
  public String currency = "EUR";

  protected PoolRow() {}

  public PoolRow(String id, ZoneId zone, LocalTime gateTime) {
    this.id = id;
    this.zone = zone.getId();
    this.gateTime = gateTime;
  }

  public static PoolRow named(String id) {
    return PoolRow.<PoolRow>findByIdOptional(Checks.id("pool", id)).orElseThrow(() -> unknown(id));
  }

  /** The pool as it is once no other transaction, on any replica, is changing it. */
  public static PoolRow locked(String id) {
    Sql.lock(lockName(Checks.id("pool", id)));
    PoolRow pool = named(id);
    getEntityManager().refresh(pool);
    return pool;
  }

  public static String lockName(String id) {
    return "pool " + id;
  }

  /** What the intake must know of a pool. */
  public record Admission(ZoneId zone, Set<String> revoked) {
    public static BadInputException revoked(String asset) {
      return new BadInputException(
          Fault.REVOKED, "the gateway " + Text.quote(asset) + " was revoked");
    }

    public boolean isRevoked(String asset) {
      return revoked.contains(asset);
    }

    /** The pool's zone, if it takes messages from this asset. */
    public ZoneId zoneFor(String asset) {
      if (isRevoked(asset)) {
        throw revoked(asset);
      }
      return zone;
    }
  }

  public static Admission admission(String id) {
    return Sql.query(
            "select zone, array(select asset from gateway where pool = pool.id and revoked) from"
                + " pool where id = ?",
            row ->
                new Admission(
                    ZoneId.of(row.getString(1)), Set.of((String[]) row.getArray(2).getArray())),
            id)
        .stream()
        .findFirst()
        .orElseThrow(() -> unknown(id));
  }

  public TrackRecord record() {
    return trackRecord == null
        ? TrackRecord.NONE
        : TrackRecord.read(JsonSource.parseOwn(trackRecord));
  }

  public PoolDay day(LocalDate date) {
    LocalDay day = new LocalDay(date, ZoneId.of(zone));
    return new PoolDay(id, day, day.plusDays(-1).at(gateTime));
  }

  public PoolDay today(Instant now) {
    return day(LocalDate.ofInstant(now, ZoneId.of(zone)));
  }

  private static BadInputException unknown(String id) {
    return new BadInputException(Fault.UNKNOWN_POOL, "there is no pool " + Text.quote(id));
  }
}
