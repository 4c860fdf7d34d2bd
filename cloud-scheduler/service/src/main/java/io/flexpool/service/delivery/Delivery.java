package io.flexpool.service.delivery;

import io.flexpool.message.Activation;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A day's delivery: the activated assets' measured power less the baselines that they offered.
 *
 * @param deliveredKwh counted in the direction of each slot's commitment
 * @param unreportedKwh the part of the commitment for which no measurement has arrived
 * @param reports the number of slots that gateways have reported, activated or not
 * @param stopped why the guard ended an activation early, by asset
 */
public record Delivery(
    double committedKwh,
    double deliveredKwh,
    double unreportedKwh,
    int reports,
    double minutesOutsideComfort,
    Map<String, String> stopped,
    List<Slot> slots) {

  /**
   * One slot. A number is null while nothing has been measured for it.
   *
   * @param measuredKw the power of all assets that reported, activated or not
   */
  public record Slot(
      Instant start,
      double committedKw,
      @Nullable Double deliveredKw,
      double unreportedKw,
      @Nullable Double measuredKw) {}

  public static Delivery of(PoolDay day) {
    List<SlotReportRow> reports = SlotReportRow.of(day);
    Map<Instant, Map<String, Double>> powerKw = new HashMap<>();
    Map<String, String> stopped = new TreeMap<>();
    double minutes = 0;
    for (SlotReportRow report : reports) {
      if (report.powerKw != null) {
        powerKw
            .computeIfAbsent(report.startAt, unused -> new HashMap<>())
            .put(report.asset, report.powerKw);
      }
      if (report.stopReason != null) {
        stopped.put(report.asset, report.stopReason);
      }
      minutes += report.minutesOutsideComfort == null ? 0 : report.minutesOutsideComfort;
    }
    List<Map.Entry<String, Activation>> activations =
        ActivationRow.of(day).stream().map(row -> Map.entry(row.asset, row.activation())).toList();
    List<Slot> slots =
        IntStream.range(0, day.day().slots())
            .mapToObj(day.day()::slotStart)
            .map(start -> slot(start, activations, powerKw.getOrDefault(start, Map.of())))
            .toList();
    return new Delivery(
        kwh(slots, slot -> slot.committedKw),
        kwh(slots, slot -> slot.deliveredKw == null ? 0 : slot.deliveredKw),
        kwh(slots, slot -> slot.unreportedKw),
        reports.size(),
        minutes,
        stopped,
        slots);
  }

  private static Slot slot(
      Instant start, List<Map.Entry<String, Activation>> activations, Map<String, Double> powerKw) {
    double committedKw = 0;
    double unreportedKw = 0;
    List<Double> deliveredKw = new ArrayList<>();
    for (Map.Entry<String, Activation> entry : activations) {
      Activation activation = entry.getValue();
      if (activation.covers(start) && activation.offsetKwAt(start) != 0) {
        committedKw += activation.offsetKwAt(start);
        Double measuredKw = powerKw.get(entry.getKey());
        if (measuredKw == null) {
          unreportedKw += activation.offsetKwAt(start);
        } else {
          deliveredKw.add(measuredKw - activation.baselineKwAt(start));
        }
      }
    }
    return new Slot(start, committedKw, sum(deliveredKw), unreportedKw, sum(powerKw.values()));
  }

  private static @Nullable Double sum(Collection<Double> values) {
    return values.stream().reduce(Double::sum).orElse(null);
  }

  private static double kwh(List<Slot> slots, ToDoubleFunction<Slot> kw) {
    return slots.stream()
            .mapToDouble(slot -> Math.signum(slot.committedKw) * kw.applyAsDouble(slot))
            .sum()
        * Slots.HOURS;
  }
}
