package io.flexpool.service.delivery;

import io.flexpool.message.Activation;
import io.flexpool.message.GridLimit;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.SlotReportRow;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One slot of one building. What it did not offer or report is null. */
public record BuildingSlot(
    Instant start,
    @Nullable Double baselineKw,
    double committedKw,
    @Nullable Double powerKw,
    @Nullable Double appliedKw,
    @Nullable Double minutesOutsideComfort,
    @Nullable String stopReason,
    @Nullable Double hotWaterKw,
    @Nullable GridLimit gridLimit,
    double feedbackMinutes) {

  public static List<BuildingSlot> of(PoolDay day, String asset) {
    Optional<double[]> offeredKw = OfferRow.of(day, asset).map(row -> row.baselineKw);
    List<Activation> activations =
        ActivationRow.of(day, asset).stream().map(ActivationRow::activation).toList();
    Map<Instant, SlotReportRow> reports =
        SlotReportRow.of(day, asset).stream()
            .collect(Collectors.toMap(row -> row.startAt, row -> row));
    return IntStream.range(0, day.day().slots())
        .mapToObj(
            t -> {
              Instant start = day.day().slotStart(t);
              Optional<Activation> active =
                  activations.stream()
                      .filter(each -> each.covers(start) && each.offsetKwAt(start) != 0)
                      .findFirst();
              Optional<SlotReportRow> report = Optional.ofNullable(reports.get(start));
              return new BuildingSlot(
                  start,
                  active
                      .map(each -> each.baselineKwAt(start))
                      .or(() -> offeredKw.map(kw -> kw[t]))
                      .orElse(null),
                  active.map(each -> each.offsetKwAt(start)).orElse(0.0),
                  report.map(row -> row.powerKw).orElse(null),
                  report.map(row -> row.offsetKw).orElse(null),
                  report.map(row -> row.minutesOutsideComfort).orElse(null),
                  report.map(row -> row.stopReason).orElse(null),
                  report.map(row -> row.hotWaterKw).orElse(null),
                  report.map(SlotReportRow::gridLimit).orElse(null),
                  report.map(row -> row.feedbackMinutes).orElse(0.0));
            })
        .toList();
  }
}
