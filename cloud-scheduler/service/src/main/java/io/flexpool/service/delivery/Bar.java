package io.flexpool.service.delivery;

import io.flexpool.message.Activation;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A bar of the timeline: one activation, or all that share their slots and direction.
 *
 * @param name of its building, if it has one alone
 */
public record Bar(
    Instant start,
    Instant end,
    boolean up,
    int buildings,
    @Nullable String asset,
    double kwh,
    boolean withdrawn,
    String name,
    List<Phase> phases) {
  private static final int MAX_SINGLE = 120;

  /** What buildings do: draw less, draw more, or make up for that unsteered. */
  public enum Action {
    LESS,
    MORE,
    REBOUND
  }

  /** Slots in a row in which most of a bar's buildings do the same. */
  public record Phase(Instant start, Instant end, Action action) {}

  public static List<Bar> of(PoolDay day) {
    Map<String, String> names = GatewayRow.names(day.pool());
    List<ActivationRow> rows =
        ActivationRow.of(day).stream()
            .sorted(Comparator.comparing(Bar::startOf).thenComparing(row -> row.endAt))
            .toList();
    Function<ActivationRow, Object> key =
        row ->
            rows.size() <= MAX_SINGLE
                ? row
                : List.of(startOf(row), row.endAt, isUp(row), row.withdrawn);
    return rows.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(group -> of(group, names))
        .toList();
  }

  private static Bar of(List<ActivationRow> group, Map<String, String> names) {
    ActivationRow first = group.get(0);
    boolean single = group.size() == 1;
    List<Activation> activations = group.stream().map(ActivationRow::activation).toList();
    List<Phase> phases = new ArrayList<>();
    for (Instant slot = startOf(first); slot.isBefore(first.endAt); slot = Slots.plus(slot, 1)) {
      Action action = mostAt(activations, slot);
      boolean goesOn = !phases.isEmpty() && phases.get(phases.size() - 1).action == action;
      phases.add(
          new Phase(
              goesOn ? phases.remove(phases.size() - 1).start : slot, Slots.plus(slot, 1), action));
    }
    return new Bar(
        startOf(first),
        first.endAt,
        isUp(first),
        group.size(),
        single ? first.asset : null,
        activations.stream().mapToDouble(each -> each.offsetsKw().absoluteKwh()).sum(),
        first.withdrawn,
        single ? names.getOrDefault(first.asset, "") : "",
        phases);
  }

  private static Action mostAt(List<Activation> activations, Instant slot) {
    int[] counts = new int[3];
    activations.forEach(each -> counts[1 + (each.covers(slot) ? each.directionAt(slot) : 0)]++);
    return counts[1] >= Math.max(counts[0], counts[2])
        ? Action.REBOUND
        : counts[0] >= counts[2] ? Action.LESS : Action.MORE;
  }

  private static Instant startOf(ActivationRow row) {
    return Slots.plus(
        row.startAt,
        IntStream.range(0, row.offsetsKw.length)
            .filter(t -> row.offsetsKw[t] != 0)
            .findFirst()
            .orElse(0));
  }

  private static boolean isUp(ActivationRow row) {
    return (row.ceilingKw == 0 ? Arrays.stream(row.offsetsKw).sum() : row.ceilingKw) > 0;
  }
}
