package io.flexpool.service.storage;

import io.flexpool.message.Activation;
import io.flexpool.planner.diary.Booking;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** An activation of a plan in force, with the baseline that was offered for it. */
@Entity
@Table(name = "activation")
public class ActivationRow extends PanacheEntityBase {
  @Id public long id;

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

  /** A large pool's plan has tens of thousands, so they are written and read without entities. */
  public static void add(PoolDay day, List<Booking> bookings) {
    getEntityManager().flush();
    Sql.batch(
        """
        insert into activation (id, pool, day, asset, start_at, end_at, rested_at, ceiling_kw,
          offsets_kw, baseline_kw, steering, withdrawn)
        values (nextval('activation_seq'), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, false)
        """,
        bookings.stream()
            .map(
                booking -> {
                  Activation activation = booking.activation();
                  return new Object[] {
                    day.pool(),
                    day.date(),
                    booking.asset(),
                    activation.start(),
                    activation.end(),
                    booking.restedAt(),
                    booking.ceilingKw(),
                    activation.offsetsKw(),
                    activation.baselineKw(),
                    activation.steering()
                  };
                })
            .toList());
  }

  public static List<ActivationRow> of(PoolDay day) {
    return list("pool = ?1 and day = ?2 order by startAt, asset", day.pool(), day.date());
  }

  public static List<Booking> bookings(PoolDay day) {
    return between(day.pool(), day.date(), day.date());
  }

  /** Without those that were withdrawn. */
  public static List<Booking> standing(PoolDay day) {
    return select("pool = ? and day = ? and not withdrawn", day.pool(), day.date());
  }

  public static List<ActivationRow> of(PoolDay day, String asset) {
    return list(
        "pool = ?1 and day = ?2 and asset = ?3 order by startAt", day.pool(), day.date(), asset);
  }

  /** Those of the days from {@code first} to {@code last}, in order of start. */
  public static List<Booking> between(String pool, LocalDate first, LocalDate last) {
    return select("pool = ? and day between ? and ?", pool, first, last);
  }

  /** Those of a pool that gateways are still to carry out, in order of start. */
  public static List<ActivationRow> open(PoolDay today, Instant now) {
    return list(
        "pool = ?1 and day >= ?2 and endAt > ?3 and withdrawn = false order by startAt",
        today.pool(),
        today.date(),
        now);
  }

  /** The same, as values. */
  public static List<Booking> openBookings(PoolDay today, Instant now) {
    return select(
        "pool = ? and day >= ? and end_at > ? and not withdrawn", today.pool(), today.date(), now);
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

  private static List<Booking> select(String condition, Object... parameters) {
    getEntityManager().flush();
    return Sql.query(
        "select asset, start_at, offsets_kw, baseline_kw, steering, rested_at, ceiling_kw from"
            + " activation where "
            + condition
            + " order by start_at, asset",
        row ->
            new Booking(
                row.getString(1),
                new Activation(
                    row.getObject(2, OffsetDateTime.class).toInstant(),
                    Sql.values(row, 3),
                    Sql.values(row, 4),
                    Sql.values(row, 5)),
                row.getObject(6, OffsetDateTime.class).toInstant(),
                row.getDouble(7)),
        parameters);
  }
}
