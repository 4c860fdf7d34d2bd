package io.flexpool.service.delivery;

import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.service.storage.Sql;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One activated building's day. {@code deliveredKwh} is null until something is measured. */
public record BuildingDelivery(
    String asset,
    String name,
    double committedKwh,
    @Nullable Double deliveredKwh,
    double unreportedKwh,
    @Nullable String stopReason) {
  /** Those that fall furthest short come first. */
  public static List<BuildingDelivery> of(PoolDay day) {
    Metering metering = SlotReportRow.metering(day, day.day().start());
    Map<String, String> names = texts("select asset, name from gateway where pool = ?", day.pool());
    Map<String, String> stops =
        texts(
            """
            select asset, min(stop_reason) from slot_report
            where pool = ? and start_at >= ? and start_at < ? and stop_reason is not null group by 1
            """,
            day.pool(),
            day.day().start(),
            day.day().end());
    Map<String, Delivered> byAsset = new TreeMap<>();
    ActivationRow.bookings(day).stream()
        .collect(Collectors.groupingBy(Booking::asset))
        .forEach((asset, own) -> byAsset.put(asset, Delivered.of(day.day(), own, metering)));
    return byAsset.entrySet().stream()
        .filter(each -> each.getValue().scheduledKw().absoluteKwh() > 0)
        .map(
            each ->
                of(
                    each.getKey(),
                    names.getOrDefault(each.getKey(), ""),
                    each.getValue(),
                    stops.get(each.getKey())))
        .sorted(Comparator.comparingDouble(BuildingDelivery::surplusKwh))
        .toList();
  }

  private static BuildingDelivery of(
      String asset, String name, Delivered delivered, @Nullable String stopReason) {
    return new BuildingDelivery(
        asset,
        name,
        delivered.scheduledKw().absoluteKwh(),
        delivered.deliveredKw().stream().allMatch(Double::isNaN)
            ? null
            : Delivered.kwh(delivered.knownKw(), delivered.scheduledKw()),
        delivered.unreportedKw().absoluteKwh(),
        stopReason);
  }

  /** Over what was measured. */
  private double surplusKwh() {
    return deliveredKwh == null
        ? Double.POSITIVE_INFINITY
        : deliveredKwh + unreportedKwh - committedKwh;
  }

  private static Map<String, String> texts(String sql, Object... parameters) {
    return Sql.query(sql, row -> Map.entry(row.getString(1), row.getString(2)), parameters).stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }
}
