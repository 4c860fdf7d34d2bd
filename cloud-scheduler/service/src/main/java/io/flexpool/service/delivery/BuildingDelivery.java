package io.flexpool.service.delivery;

import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.Sql;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One activated building's day. {@code deliveredKwh} is null until something is measured. */
public record BuildingDelivery(
    String asset,
    String name,
    double committedKwh,
    @Nullable Double deliveredKwh,
    double unreportedKwh,
    @Nullable String stopReason) {
  /** A row for each slot of each activation of a pool and day, with its report if there is one. */
  static final String ACTIVATED_SLOTS =
      """
      select a.pool, a.asset, a.start_at + (u.i - 1) * interval '15 minutes' as start_at,
        u.offset_kw, u.baseline_kw, r.power_kw, r.stop_reason
      from activation a
        cross join unnest(a.offsets_kw, a.baseline_kw) with ordinality as u (offset_kw, baseline_kw, i)
        left join slot_report r on r.pool = a.pool and r.asset = a.asset
          and r.start_at = a.start_at + (u.i - 1) * interval '15 minutes'
      where a.pool = ? and a.day = ? and u.offset_kw <> 0
      """;

  /** Those that fall furthest short come first. */
  public static List<BuildingDelivery> of(PoolDay day) {
    return Sql.query(
        """
        select s.asset, coalesce(g.name, ''), sum(abs(offset_kw)) / 4,
          sum(sign(offset_kw) * (power_kw - baseline_kw)) / 4,
          coalesce(sum(abs(offset_kw)) filter (where power_kw is null), 0) / 4, min(stop_reason)
        from (%s) s left join gateway g on g.pool = s.pool and g.asset = s.asset
        group by 1, 2
        order by sum(abs(offset_kw) - sign(offset_kw) * (power_kw - baseline_kw)) desc nulls last, 1
        """
            .formatted(ACTIVATED_SLOTS),
        row ->
            new BuildingDelivery(
                row.getString(1),
                row.getString(2),
                row.getDouble(3),
                row.getObject(4, Double.class),
                row.getDouble(5),
                row.getString(6)),
        day.pool(),
        day.date());
  }
}
