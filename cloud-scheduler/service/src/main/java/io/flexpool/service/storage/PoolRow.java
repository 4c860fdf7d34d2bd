package io.flexpool.service.storage;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonSource;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.Reserve;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.planner.load.Holidays;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.PoolState;
import io.flexpool.time.LocalDay;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
  public boolean gatewaysStopped;

  /** The revision of the last stop that was stored, and the least that confirms the present one. */
  public long stopOrder;

  public long stopRevision;

  /** The share of shifts that is kept back, and the last day whose delivery went into it. */
  public double reserve = Reserve.INITIAL;

  public @Nullable LocalDate reserveDay;
  public double confidence = Policy.DEFAULT_CONFIDENCE;
  public double controlPercent;
  public @Nullable String trackRecord;
  public @Nullable String priceSource;
  public @Nullable String biddingZone;
  public String currency = "EUR";

  public boolean makeUpLosses;
  public @Nullable Double eurRate;
  public String issuer = "";

  /** Dates with commas between. */
  public String holidays = "";

  protected PoolRow() {}

  public PoolRow(String id, ZoneId zone, LocalTime gateTime) {
    this.id = id;
    this.zone = zone.getId();
    this.gateTime = gateTime;
  }

  public static PoolRow named(String id) {
    return PoolRow.<PoolRow>findByIdOptional(Checks.id("pool", id)).orElseThrow(() -> unknown(id));
  }

  /**
   * What the intake must know of a pool. {@code householdsSince} has the ids that were another
   * household's before.
   */
  public record Admission(ZoneId zone, Set<String> revoked, Map<String, Instant> householdsSince) {
    public static BadInputException revoked(String asset) {
      return new BadInputException(
          Fault.REVOKED, "the gateway " + Text.quote(asset) + " was revoked");
    }

    public boolean isRevoked(String asset) {
      return revoked.contains(asset);
    }

    /** Whether what an asset says of this time is of the household that has its id now. */
    public boolean isOfItsHousehold(String asset, Instant time) {
      return !time.isBefore(householdsSince.getOrDefault(asset, Instant.MIN));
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
    Map<String, Instant> householdsSince =
        Sql.map(
            "select asset, household_since from gateway where pool = ? and household_since is not"
                + " null",
            row -> Map.entry(row.getString(1), Objects.requireNonNull(Sql.instant(row, 2))),
            id);
    return Sql.query(
            "select zone, array(select asset from gateway where pool = pool.id and revoked) from"
                + " pool where id = ?",
            row ->
                new Admission(
                    ZoneId.of(row.getString(1)),
                    Set.of((String[]) row.getArray(2).getArray()),
                    householdsSince),
            id)
        .stream()
        .findFirst()
        .orElseThrow(() -> unknown(id));
  }

  public static PanacheQuery<PoolRow> inOrder() {
    return find("order by id");
  }

  public PoolState state() {
    return new PoolState(
        id,
        ZoneId.of(zone),
        gateTime,
        objective,
        confidence,
        controlPercent,
        stopped,
        gatewaysStopped,
        new PoolState.Experience(
            reserve,
            trackRecord == null
                ? TrackRecord.NONE
                : TrackRecord.read(JsonSource.parseOwn(trackRecord)),
            reserveDay));
  }

  void keep(PoolState.Experience experience) {
    reserve = experience.reserve();
    trackRecord = experience.record().write().toString();
    reserveDay = experience.reviewedDay();
  }

  public Holidays holidays() {
    return new Holidays(
        Pattern.compile(",")
            .splitAsStream(holidays)
            .filter(date -> !date.isEmpty())
            .map(LocalDate::parse)
            .collect(Collectors.toSet()));
  }

  public PoolDay day(LocalDate date) {
    return PoolDay.of(id, new LocalDay(date, ZoneId.of(zone)), gateTime);
  }

  public PoolDay today(Instant now) {
    return day(LocalDate.ofInstant(now, ZoneId.of(zone)));
  }

  public static BadInputException unknown(String id) {
    return new BadInputException(Fault.UNKNOWN_POOL, "there is no pool " + Text.quote(id));
  }
}
