package io.flexpool.service.delivery;

import io.flexpool.flexibility.Request;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.series.SlotValues;
import io.flexpool.service.balance.Balance;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.RequestRows;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.service.storage.SlotReportRow.Measured;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A pool's day, measured against its commitment.
 *
 * @param firmKwh the part of the commitment that is promised with the pool's confidence; null if
 *     the plan stated none
 * @param deliveredKwh activated buildings' power less their offered baselines, in the direction of
 *     each slot's commitment
 * @param unreportedKwh the part of the activations for which no measurement has arrived
 * @param stopped how many activations gateways ended early
 * @param peakReductionKw the requested load's peak, less that of the load with the net effect
 * @param selfConsumed the share of the requested production that the pool has used so far
 * @param balance the figures that every page and statement shows; those above count side effects in
 */
public record Delivery(
    double committedKwh,
    @Nullable Double firmKwh,
    double deliveredKwh,
    double unreportedKwh,
    int reports,
    int stopped,
    double minutesOutsideComfort,
    @Nullable Double comfortViolationPercent,
    @Nullable Double peakReductionKw,
    @Nullable Double selfConsumed,
    List<Slot> slots,
    Balance balance) {
  /**
   * One slot. A number is null while nothing has been measured for it.
   *
   * @param scheduledKw what the activations in force add up to
   * @param measuredKw the power of all buildings that reported, activated or not
   * @param netEffectKw that power less their offered baselines, so with rebound
   * @param hotWaterKw the part of the measured power that made hot water, where gateways can tell
   */
  public record Slot(
      Instant start,
      double committedKw,
      double scheduledKw,
      @Nullable Double deliveredKw,
      double unreportedKw,
      @Nullable Double measuredKw,
      @Nullable Double netEffectKw,
      @Nullable Double firmKw,
      @Nullable Double hotWaterKw,
      double balancePromisedKw,
      double balanceDeliveredKw) {}

  /** What the pool has done for the request that its plan is scored by. */
  private record Effect(@Nullable Double peakReductionKw, @Nullable Double selfConsumed) {
    static final Effect NONE = new Effect(null, null);

    static Effect on(Request request, List<Slot> slots) {
      return switch (request.kind()) {
        case PEAK ->
            new Effect(Delivery.peakReductionKw(((Request.Peak) request).loadKw(), slots), null);
        case SELF_CONSUMPTION ->
            new Effect(
                null,
                Delivery.selfConsumed(((Request.SelfConsumption) request).productionKw(), slots));
        case FOLLOW, LIMIT, COST -> NONE;
      };
    }
  }

  public static Delivery of(PoolDay day) {
    LocalDay local = day.day();
    StoredDay stored = new StoredDay(day);
    Delivered delivered = stored.delivered;
    Map<Integer, Measured> measured = SlotReportRow.measured(day, Optional.empty());
    Optional<PlanRow> plan = stored.plan;
    SlotValues firmKw = plan.map(PlanRow::firmKw).orElse(SlotValues.of());
    SlotValues committedKw =
        plan.map(PlanRow::committedKw).orElse(SlotValues.constant(local.slots(), 0));
    List<Slot> slots = new ArrayList<>();
    for (int t = 0; t < local.slots(); t++) {
      double deliveredKw = delivered.deliveredKw().get(t);
      Measured m = measured.getOrDefault(t, new Measured(0, null, null, 0, 0, null));
      slots.add(
          new Slot(
              local.slotStart(t),
              committedKw.get(t),
              delivered.scheduledKw().get(t),
              Double.isNaN(deliveredKw) ? null : deliveredKw,
              delivered.unreportedKw().get(t),
              m.powerKw(),
              m.netKw(),
              firmKw.size() == 0 ? null : firmKw.get(t),
              m.hotWaterKw(),
              stored.fulfilment.promisedKw().get(t),
              stored.fulfilment.deliveredKw().get(t)));
    }
    double minutes = measured.values().stream().mapToDouble(Measured::minutes).sum();
    int comfortReports = measured.values().stream().mapToInt(Measured::comfortReports).sum();
    Optional<Request> request =
        RequestRows.live(day).stream()
            .filter(each -> each.item().station() == null)
            .map(each -> each.item().request())
            .filter(each -> !each.isFirm() && !measured.isEmpty())
            .findFirst();
    Effect effect = request.map(each -> Effect.on(each, slots)).orElse(Effect.NONE);
    return new Delivery(
        committedKw.absoluteKwh(),
        firmKw.size() == 0 ? null : firmKw.absoluteKwh(),
        Delivered.kwh(delivered.knownKw(), committedKw),
        Delivered.kwh(delivered.unreportedKw(), committedKw),
        measured.values().stream().mapToInt(Measured::reports).sum(),
        SlotReportRow.stopReasons(day).size(),
        minutes,
        comfortReports == 0 ? null : 100 * minutes / (15.0 * comfortReports),
        effect.peakReductionKw,
        effect.selfConsumed,
        slots,
        stored.balance());
  }

  /** Over the slots measured so far. */
  private static @Nullable Double peakReductionKw(SlotValues loadKw, List<Slot> slots) {
    double before = Double.NEGATIVE_INFINITY;
    double after = Double.NEGATIVE_INFINITY;
    for (int t = 0; t < slots.size(); t++) {
      Double netKw = slots.get(t).netEffectKw;
      if (netKw != null) {
        before = Math.max(before, loadKw.get(t));
        after = Math.max(after, loadKw.get(t) + netKw);
      }
    }
    return Double.isFinite(before) ? before - after : null;
  }

  private static @Nullable Double selfConsumed(SlotValues productionKw, List<Slot> slots) {
    double producedKw = 0;
    double usedKw = 0;
    for (int t = 0; t < slots.size(); t++) {
      Double powerKw = slots.get(t).measuredKw;
      if (powerKw != null && productionKw.get(t) > 0) {
        producedKw += productionKw.get(t);
        usedKw += Math.min(productionKw.get(t), powerKw);
      }
    }
    return producedKw > 0 ? usedKw / producedKw : null;
  }
}
