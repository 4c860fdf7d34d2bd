package io.flexpool.service.delivery;

import io.flexpool.series.SlotValues;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A bar of the timeline: one activation, or all that share their slots and direction. */
public record Bar(
    Instant start,
    Instant end,
    boolean up,
    int buildings,
    @Nullable String asset,
    double kwh,
    boolean withdrawn) {
  private static final int MAX_SINGLE = 120;

  public static List<Bar> of(PoolDay day) {
    List<Bar> bars =
        ActivationRow.of(day).stream()
            .map(Bar::single)
            .sorted(Comparator.comparing(Bar::start).thenComparing(Bar::end))
            .toList();
    if (bars.size() <= MAX_SINGLE) {
      return bars;
    }
    Map<List<Object>, Bar> groups = new LinkedHashMap<>();
    bars.forEach(
        bar ->
            groups.merge(
                List.of(bar.start, bar.end, bar.up, bar.withdrawn),
                bar,
                (a, b) ->
                    new Bar(
                        a.start,
                        a.end,
                        a.up,
                        a.buildings + b.buildings,
                        null,
                        a.kwh + b.kwh,
                        a.withdrawn)));
    return List.copyOf(groups.values());
  }

  private static Bar single(ActivationRow row) {
    SlotValues offsetsKw = row.activation().offsetsKw();
    int first =
        IntStream.range(0, offsetsKw.size())
            .filter(t -> offsetsKw.get(t) != 0)
            .findFirst()
            .orElse(0);
    return new Bar(
        Slots.plus(row.startAt, first),
        row.endAt,
        (row.ceilingKw == 0 ? offsetsKw.stream().sum() : row.ceilingKw) > 0,
        1,
        row.asset,
        offsetsKw.absoluteKwh(),
        row.withdrawn);
  }
}
