package io.flexpool.service.storage;

import io.flexpool.message.Activation;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Revision;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.time.LocalDay;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Comparator;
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
  static void add(PoolDay day, List<Booking> bookings) {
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

  /** The assets that were activated on the day before one, or lowered by feedback. */
  public static Set<String> steeredTheDayBefore(PoolDay day) {
    LocalDay before = day.day().plusDays(-1);
    return Set.copyOf(
        Sql.query(
            "select asset from activation where pool = ? and day = ? union select asset from"
                + " slot_report where pool = ? and start_at >= ? and start_at < ? and"
                + " feedback_minutes > 0",
            row -> row.getString(1),
            day.pool(),
            before.date(),
            day.pool(),
            before.start(),
            before.end()));
  }

  /** Those that some assets are still to carry out. */
  static List<Booking> open(PoolDay today, Set<String> assets, Instant now) {
    return select(
        "pool = ? and day >= ? and end_at > ? and not withdrawn and asset in (select"
            + " unnest(?::text[]))",
        today.pool(),
        today.date(),
        now,
        assets.toArray(String[]::new));
  }

  /** The open ones whose gateway is unavailable, or has reported that it ended them. */
  static List<Booking> lost(PoolDay day, Set<String> unavailable, Instant now) {
    return select(
"""
pool = ? and day = ? and end_at > ? and not withdrawn and (asset in (select unnest(?::text[])) or id in (
  select a.id from slot_report r join activation a on a.pool = r.pool and a.day = ? and a.asset = r.asset
  where r.pool = ? and r.start_at between ? and ? and r.stop_reason is not null and r.start_at >= a.start_at and r.start_at < a.end_at))
""",
        day.pool(),
        day.date(),
        now,
        unavailable.toArray(String[]::new),
        day.date(),
        day.pool(),
        day.day().start(),
        // After the clock has gone back, a report may lie ahead. It would end each new activation
        // too.
        now);
  }

  public static List<ActivationRow> ofHousehold(String pool, String asset) {
    return list("pool = ?1 and asset = ?2 order by startAt", pool, asset);
  }

  static void remove(PoolDay day, List<Booking> bookings) {
    Sql.batch(
        "delete from activation where pool = ? and day = ? and asset = ? and start_at = ?",
        bookings.stream()
            .map(
                booking ->
                    new Object[] {
                      day.pool(), day.date(), booking.asset(), booking.activation().start()
                    })
            .toList());
  }

  /** Gives up the slots from {@code from} on. Those before stay, to be measured against. */
  static void withdraw(PoolDay day, List<Booking> bookings, Instant from) {
    remove(day, bookings.stream().filter(booking -> booking.until(from).isEmpty()).toList());
    Sql.batch(
        "update activation set withdrawn = true, ceiling_kw = 0, offsets_kw = ?, baseline_kw = ?,"
            + " steering = ? where pool = ? and day = ? and asset = ? and start_at = ?",
        Revision.withdrawing(bookings, from).made().stream()
            .map(
                past ->
                    new Object[] {
                      past.activation().offsetsKw(),
                      past.activation().baselineKw(),
                      past.activation().steering(),
                      day.pool(),
                      day.date(),
                      past.asset(),
                      past.activation().start()
                    })
            .toList());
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

  public Activation activation() {
    return new Activation(
        startAt, SlotValues.of(offsetsKw), SlotValues.of(baselineKw), SlotValues.of(steering));
  }

  /** They are sorted here, since the database would sort so many wide rows on disk. */
  private static List<Booking> select(String condition, Object... parameters) {
    return Sql.query(
            "select asset, start_at, array_send(offsets_kw), array_send(baseline_kw),"
                + " array_send(steering), rested_at, ceiling_kw from activation where "
                + condition,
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
            parameters)
        .stream()
        .sorted(
            Comparator.comparing((Booking each) -> each.activation().start())
                .thenComparing(Booking::asset))
        .toList();
  }
}
