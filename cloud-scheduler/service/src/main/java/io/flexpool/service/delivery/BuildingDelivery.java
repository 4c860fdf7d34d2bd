package io.flexpool.service.delivery;

import io.flexpool.planner.cycle.Delivered;
import io.flexpool.service.balance.HouseholdBalance;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.SlotReportRow;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One activated building's day. {@code deliveredKwh} is null until something is measured. It counts
 * side effects in, unlike {@code balance}, which adds up to the pool's.
 */
public record BuildingDelivery(
    String asset,
    String name,
    double committedKwh,
    @Nullable Double deliveredKwh,
    double unreportedKwh,
    @Nullable String stopReason,
    HouseholdBalance balance) {
  /** Those that fall furthest short come first. */
  public static List<BuildingDelivery> of(PoolDay day) {
    StoredDay stored = new StoredDay(day);
    Map<String, String> names = GatewayRow.names(day.pool());
    Map<String, String> stops = SlotReportRow.stopReasons(day);
    Map<String, HouseholdBalance> balances = stored.households();
    Map<String, Delivered> byAsset = new TreeMap<>();
    stored.bookings.forEach(
        (asset, own) -> byAsset.put(asset, Delivered.of(day.day(), own, stored.metering)));
    return byAsset.entrySet().stream()
        .filter(each -> each.getValue().scheduledKw().absoluteKwh() > 0)
        .map(
            each ->
                of(
                    each.getKey(),
                    names.getOrDefault(each.getKey(), ""),
                    each.getValue(),
                    stops.get(each.getKey()),
                    balances.getOrDefault(each.getKey(), HouseholdBalance.NONE)))
        .sorted(Comparator.comparingDouble(BuildingDelivery::surplusKwh))
        .toList();
  }

  private static BuildingDelivery of(
      String asset,
      String name,
      Delivered delivered,
      @Nullable String stopReason,
      HouseholdBalance balance) {
    return new BuildingDelivery(
        asset,
        name,
        delivered.scheduledKw().absoluteKwh(),
        delivered.deliveredKw().stream().allMatch(Double::isNaN)
            ? null
            : Delivered.kwh(delivered.knownKw(), delivered.scheduledKw()),
        delivered.unreportedKw().absoluteKwh(),
        stopReason,
        balance);
  }

  /** Over what was measured. */
  private double surplusKwh() {
    return deliveredKwh == null
        ? Double.POSITIVE_INFINITY
        : deliveredKwh + unreportedKwh - committedKwh;
  }
}
