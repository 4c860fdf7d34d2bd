package io.flexpool.service.storage;

import io.flexpool.message.Activation;
import io.flexpool.planner.diary.Booking;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** An activation of a plan in force, with the baseline that was offered for it. */
@Entity
@Table(name = "activation")
public class ActivationRow extends PanacheEntityBase {
  @Id
  @GeneratedValue
  @SequenceGenerator(sequenceName = "activation_seq")
  public long id;

  public String pool;
  public LocalDate day;
  public String asset;
  public Instant startAt;
  public Instant endAt;
  public Instant restedAt;
  public double[] offsetsKw;
  public double[] baselineKw;
  public double[] steering;
  public double ceilingKw;
  public boolean withdrawn;

  protected ActivationRow() {}

  public ActivationRow(PoolDay day, Booking booking) {
    this.pool = day.pool();
    this.day = day.date();
    this.asset = booking.asset();
    this.startAt = booking.activation().start();
    this.endAt = booking.activation().end();
    this.restedAt = booking.restedAt();
    this.ceilingKw = booking.ceilingKw();
    this.offsetsKw = booking.activation().offsetsKw().toArray();
    this.baselineKw = booking.activation().baselineKw().toArray();
    this.steering = booking.activation().steering().toArray();
  }

  public static List<ActivationRow> of(PoolDay day) {
    return between(day.pool(), day.date(), day.date());
  }

  public static List<Booking> bookings(PoolDay day) {
    return of(day).stream().map(ActivationRow::booking).toList();
  }

  public static List<ActivationRow> of(PoolDay day, String asset) {
    return list(
        "pool = ?1 and day = ?2 and asset = ?3 order by startAt", day.pool(), day.date(), asset);
  }

  /** Those of the days from {@code first} to {@code last}, in order of start. */
  public static List<ActivationRow> between(String pool, LocalDate first, LocalDate last) {
    return list("pool = ?1 and day between ?2 and ?3 order by startAt, asset", pool, first, last);
  }

  /** Those of a pool that gateways are still to carry out, in order of start. */
  public static List<ActivationRow> open(PoolDay today, Instant now) {
    return list(
        "pool = ?1 and day >= ?2 and endAt > ?3 and withdrawn = false order by startAt",
        today.pool(),
        today.date(),
        now);
  }

  /** How often each asset was activated in the four weeks before a day. */
  public static Map<String, Integer> recentCounts(PoolDay day) {
    return Sql.query(
            "select asset, count(*) from activation where pool = ? and day >= ? and day < ? group"
                + " by 1",
            row -> Map.entry(row.getString(1), row.getInt(2)),
            day.pool(),
            day.date().minusDays(28),
            day.date())
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public static boolean anyStartsBefore(PoolDay day, Instant time) {
    return count("pool = ?1 and day = ?2 and startAt < ?3", day.pool(), day.date(), time) > 0;
  }

  /** The open ones whose gateway is unavailable, or has reported that it ended them. */
  public static List<ActivationRow> lost(PoolDay day, Set<String> unavailable, Instant now) {
    return list(
        """
        from ActivationRow a
        where pool = ?1 and day = ?2 and endAt > ?3 and withdrawn = false and (asset in ?4 or exists (
          from SlotReportRow r
          where r.pool = a.pool and r.asset = a.asset and r.stopReason is not null
            and r.startAt >= a.startAt and r.startAt < a.endAt))
        """,
        day.pool(),
        day.date(),
        now,
        unavailable);
  }

  /** Gives up the slots from {@code from} on. Those before stay, to be measured against. */
  public void withdraw(Instant from) {
    int kept = Slots.index(startAt, from);
    if (kept <= 0) {
      delete();
      return;
    }
    withdrawn = true;
    ceilingKw = 0;
    offsetsKw = Arrays.copyOf(offsetsKw, Math.min(kept, offsetsKw.length));
    baselineKw = Arrays.copyOf(baselineKw, offsetsKw.length);
    steering = Arrays.copyOf(steering, Math.min(steering.length, offsetsKw.length));
  }

  public Activation activation() {
    return new Activation(
        startAt, SlotValues.of(offsetsKw), SlotValues.of(baselineKw), SlotValues.of(steering));
  }

  public Booking booking() {
    return new Booking(asset, activation(), restedAt, ceilingKw);
  }
}
