package io.flexpool.service.delivery;

import io.flexpool.planner.diary.ControlGroup;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A day's effect as its control group shows it: the nearest that a pilot comes to the truth.
 *
 * @param assets those that were left alone
 * @param effectKwh in the slots with a firm commitment and in its direction; null until measured
 * @param effectKw by slot: the other buildings' power, less what they would have drawn
 */
public record ControlEstimate(
    double controlPercent,
    List<String> assets,
    @Nullable Double effectKwh,
    List<@Nullable Double> effectKw) {
  public static ControlEstimate of(PoolDay day) {
    Optional<PlanRow> plan = PlanRow.inForce(day);
    double percent = plan.map(row -> Math.rint(1e8 * row.plan().controlShare()) / 1e6).orElse(0.0);
    Map<String, SlotValues> baselinesKw = OfferRow.baselinesKw(day);
    SlotValues effectKw =
        ControlGroup.effectKw(
            baselinesKw, SlotReportRow.metering(day, day.day().start()), day.day(), percent / 100);
    SlotValues firmKw = plan.map(PlanRow::firmKw).orElse(SlotValues.of());
    double[] givenKw =
        IntStream.range(0, firmKw.size())
            .filter(t -> firmKw.get(t) != 0 && !Double.isNaN(effectKw.get(t)))
            .mapToDouble(t -> Math.signum(firmKw.get(t)) * effectKw.get(t))
            .toArray();
    List<@Nullable Double> bySlot = new ArrayList<>();
    effectKw.stream().forEach(kw -> bySlot.add(Double.isNaN(kw) ? null : kw));
    return new ControlEstimate(
        percent,
        baselinesKw.keySet().stream()
            .filter(asset -> ControlGroup.holds(asset, day.date(), percent / 100))
            .sorted()
            .toList(),
        givenKw.length == 0 ? null : Arrays.stream(givenKw).sum() * Slots.HOURS,
        bySlot);
  }
}
