package io.flexpool.service.storage;

import io.flexpool.message.GridLimit;
import io.flexpool.message.Report;
import io.flexpool.message.SlotReport;
import io.flexpool.planner.diary.Metering;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a gateway reported for a slot. */
@Entity
@Table(name = "slot_report")
public class SlotReportRow extends PanacheEntityBase {
  private static final String AMONG = " and (? or r.asset in (select unnest(?::text[])))";

  @Id public long id;
  public String pool;
  public Instant startAt;
  public String asset;
  public @Nullable Double powerKw;
  public double offsetKw;
  public @Nullable Double minutesOutsideComfort;
  public @Nullable String stopReason;
  public @Nullable Double hotWaterKw;
  public @Nullable Instant gridLimitFrom;
  public @Nullable Instant gridLimitUntil;
  public @Nullable Double gridLimitKw;
  public double feedbackMinutes;

  /**
   * The first report of a slot stands: delivery is not rewritten afterwards. Returns whether any
   * was new.
   */
  public static boolean saveUnlessKnown(String pool, Report report) {
    return 0
        < Sql.batch(
            """
            insert into slot_report
              (pool, start_at, asset, power_kw, offset_kw, minutes_outside_comfort, stop_reason, hot_water_kw,
               grid_limit_from, grid_limit_until, grid_limit_kw, feedback_minutes)
            values (?, ?, ?, nullif(?, 'NaN'), ?, nullif(?, 'NaN'), cast(? as text), nullif(?, 'NaN'),
                    cast(? as timestamptz), cast(? as timestamptz), cast(? as double precision), ?)
            on conflict (pool, start_at, asset) do nothing
            """,
            report.slots().stream().map(slot -> columns(pool, report.asset(), slot)).toList());
  }

  private static @Nullable Object[] columns(String pool, String asset, SlotReport slot) {
    GridLimit limit = slot.gridLimit();
    return new @Nullable Object[] {
      pool,
      slot.start(),
      asset,
      slot.powerKw(),
      slot.offsetKw(),
      slot.minutesOutsideComfort(),
      slot.stopReason(),
      slot.hotWaterKw(),
      limit == null ? null : limit.from(),
      limit == null ? null : limit.until(),
      limit == null ? null : limit.kw(),
      slot.feedbackMinutes()
    };
  }

  /** What the grid operator imposed in this slot, if anything. */
  public @Nullable GridLimit gridLimit() {
    return gridLimitFrom == null || gridLimitUntil == null || gridLimitKw == null
        ? null
        : new GridLimit(gridLimitFrom, gridLimitUntil, gridLimitKw);
  }

  /** What some buildings, or else all, drew together, by slot, whoever limited them. */
  public static SlotValues totalKw(PoolDay day, Optional<Set<String>> assets) {
    Map<Instant, Double> byStart =
        Sql.map(
            "select start_at, sum(power_kw) from slot_report r where pool = ? and start_at >= ? and"
                + " start_at < ? and power_kw is not null"
                + AMONG
                + " group by 1",
            row -> Map.entry(row.getObject(1, OffsetDateTime.class).toInstant(), row.getDouble(2)),
            day.pool(),
            day.day().start(),
            day.day().end(),
            assets.isEmpty(),
            array(assets));
    return SlotValues.generate(
        day.day().slots(), t -> byStart.getOrDefault(day.day().slotStart(t), 0.0));
  }

  /**
   * The powers that were reported for a day, from a time on. A slot in which the grid operator
   * limited a heat pump shows neither its baseline nor its delivery, and is missing.
   */
  public static Metering metering(PoolDay day, Instant from) {
    Instant start = day.day().start();
    int slots = day.day().slots();
    return new Metering(
        Sql.query(
                """
                select asset, array_send(array_agg(date_part('epoch', start_at - ?) / 900)),
                  array_send(array_agg(power_kw))
                from slot_report
                where pool = ? and start_at >= ? and start_at < ? and power_kw is not null
                  and grid_limit_kw is null group by 1
                """,
                row -> {
                  SlotValues reported = Sql.values(row, 2);
                  SlotValues powersKw = Sql.values(row, 3);
                  double[] kw = SlotValues.constant(slots, Double.NaN).toArray();
                  for (int i = 0; i < reported.size(); i++) {
                    kw[(int) reported.get(i)] = powersKw.get(i);
                  }
                  return Map.entry(row.getString(1), SlotValues.of(kw));
                },
                start,
                day.pool(),
                from.isAfter(start) ? from : start,
                day.day().end())
            .stream()
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
  }

  /** By asset, for those that reported any. */
  public static Map<String, Long> minutesOutsideComfort(PoolDay day) {
    return Sql.map(
        "select asset, round(sum(minutes_outside_comfort)) from slot_report where pool = ? and"
            + " start_at >= ? and start_at < ? and minutes_outside_comfort is not null group by 1",
        row -> Map.entry(row.getString(1), row.getLong(2)),
        day.pool(),
        day.day().start(),
        day.day().end());
  }

  /**
   * By asset, the minutes of each slot in which feedback lowered it, for those that reported any.
   */
  public static Map<String, SlotValues> feedbackMinutes(PoolDay day) {
    Instant start = day.day().start();
    Map<String, double[]> minutes = new TreeMap<>();
    Sql.query(
        "select asset, start_at, feedback_minutes from slot_report where pool = ? and start_at >= ?"
            + " and start_at < ? and feedback_minutes > 0",
        row ->
            minutes
                    .computeIfAbsent(row.getString(1), unused -> new double[day.day().slots()])[
                    Slots.index(start, row.getObject(2, OffsetDateTime.class).toInstant())] =
                row.getDouble(3),
        day.pool(),
        start,
        day.day().end());
    return minutes.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> SlotValues.of(each.getValue())));
  }

  /**
   * By station, how many homes feedback lowered in a slot. Those behind none are under the empty
   * id.
   */
  public static Map<String, Integer> loweredByFeedback(String pool, Instant slot) {
    return Sql.map(
        "select coalesce(station, ''), count(*) from slot_report r left join gateway g using (pool,"
            + " asset) where pool = ? and start_at = ? and feedback_minutes > 0 group by 1",
        row -> Map.entry(row.getString(1), row.getInt(2)),
        pool,
        slot);
  }

  /** By asset, why it ended an activation early. */
  public static Map<String, String> stopReasons(PoolDay day) {
    return Sql.map(
        "select asset, min(stop_reason) from slot_report where pool = ? and start_at >= ? and"
            + " start_at < ? and stop_reason is not null group by 1",
        row -> Map.entry(row.getString(1), row.getString(2)),
        day.pool(),
        day.day().start(),
        day.day().end());
  }

  /** What the buildings without an offer for a day drew on an earlier one, by the wall clock. */
  public static SlotValues withoutOfferKw(PoolDay day, LocalDay earlier) {
    return withoutOfferKw(day, earlier, "''")
        .getOrDefault("", SlotValues.constant(day.day().slots(), 0));
  }

  /** The same by station, for those that have any such building. */
  static Map<String, SlotValues> withoutOfferKwByStation(PoolDay day, LocalDay earlier) {
    return withoutOfferKw(day, earlier, "coalesce(g.station, '')");
  }

  private static Map<String, SlotValues> withoutOfferKw(
      PoolDay day, LocalDay earlier, String group) {
    Map<String, Map<LocalTime, Double>> byTime = new HashMap<>();
    Sql.query(
        "select "
            + group
            + """
            , start_at, sum(power_kw) from slot_report r left join gateway g using (pool, asset)
            where pool = ? and start_at >= ? and start_at < ? and power_kw is not null and g.revoked is not true
              and not exists (select from offer o where o.pool = r.pool and o.asset = r.asset and o.day = ?)
            group by 1, 2
            """,
        row ->
            Objects.requireNonNull(
                byTime
                    .computeIfAbsent(row.getString(1), unused -> new HashMap<>())
                    .merge(
                        row.getObject(2, OffsetDateTime.class)
                            .atZoneSameInstant(earlier.zone())
                            .toLocalTime(),
                        row.getDouble(3),
                        Math::max)),
        day.pool(),
        earlier.start(),
        earlier.end(),
        day.date());
    return byTime.entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                each ->
                    SlotValues.generate(
                        day.day().slots(),
                        t ->
                            each.getValue()
                                .getOrDefault(
                                    LocalTime.ofInstant(day.day().slotStart(t), earlier.zone()),
                                    0.0))));
  }

  public static List<SlotReportRow> of(PoolDay day, String asset) {
    List<Instant> starts =
        IntStream.range(0, day.day().slots()).mapToObj(day.day()::slotStart).toList();
    return list("pool = ?1 and startAt in ?2 and asset = ?3", day.pool(), starts, asset);
  }

  public static double minutesOutsideComfortSince(String pool, Instant time) {
    return Sql.query(
            "select sum(minutes_outside_comfort) from slot_report where pool = ? and start_at >= ?",
            row -> row.getDouble(1),
            pool,
            time)
        .get(0);
  }

  public static List<SlotReportRow> ofHousehold(String pool, String asset) {
    return list("pool = ?1 and asset = ?2 order by startAt", pool, asset);
  }

  /** The sums of one slot's reports. {@code netKw} is the power less the offered baselines. */
  public record Measured(
      int reports,
      @Nullable Double powerKw,
      @Nullable Double netKw,
      double minutes,
      int comfortReports,
      @Nullable Double hotWaterKw) {}

  /** Of some buildings, or else of all. By slot, for those that have a report. */
  public static Map<Integer, Measured> measured(PoolDay day, Optional<Set<String>> assets) {
    Instant start = day.day().start();
    return Sql.map(
        """
        select start_at, count(*), sum(power_kw),
          sum(power_kw - baseline_kw[1 + date_part('epoch', start_at - ?)::int / 900])
                   filter (where grid_limit_kw is null),
          sum(minutes_outside_comfort), count(minutes_outside_comfort), sum(hot_water_kw)
        from slot_report r left join offer o on o.pool = r.pool and o.asset = r.asset and o.day = ?
        where r.pool = ? and start_at >= ? and start_at < ?
        """
            + AMONG
            + " group by 1",
        row ->
            Map.entry(
                Slots.index(start, row.getObject(1, OffsetDateTime.class).toInstant()),
                new Measured(
                    row.getInt(2),
                    row.getObject(3, Double.class),
                    row.getObject(4, Double.class),
                    row.getDouble(5),
                    row.getInt(6),
                    row.getObject(7, Double.class))),
        start,
        day.date(),
        day.pool(),
        start,
        day.day().end(),
        assets.isEmpty(),
        array(assets));
  }

  private static String[] array(Optional<Set<String>> assets) {
    return assets.orElse(Set.of()).toArray(String[]::new);
  }
}
